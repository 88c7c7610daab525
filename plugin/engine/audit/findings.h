// What an audit finds: the rows of the output layers, and the figures.
//
// Points and polygons are in the scene's metric CRS. Lengths and areas are on the ground, in
// metres.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/metric_crs.h"
#include "engine/input/scene.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

class VisibleRegion;

/// What a run did with a station.
enum class Change { kept, moved, added, rejected };

struct StationRecord {
  int number = 0;
  /// Empty where the station has none of its own.
  std::string name;
  std::string type;
  /// It stands already: it was there before the plan, or has been built since.
  bool existing = false;
  /// In the metric CRS. Lengths are on the ground.
  Point position;
  double range = 200;
  double setback = 20;
  /// The candidate, the existing station or the audited feature that it stands for.
  std::optional<FeatureId> source;

  /// Set by the audit.
  LonLat place;
  /// Set by the audit: the distance to the nearest building, if there is one. For squares it is
  /// measured as the setback is, along the axes.
  std::optional<double> clearance;

  /// Empty for `new` or `existing`, whichever the flag says.
  std::string status;
  /// It is judged wherever it may be built within this distance.
  double tolerance = 0;
  /// Its notes, its date and the user's own attributes, by their columns' names.
  std::map<std::string, Value> fields;

  /// Where buildings block: how it is mounted, and what the audit finds that it sees.
  Mount mount;
  std::shared_ptr<const VisibleRegion> seen;

  Change change = Change::kept;
  /// Where it stood, if it is moved.
  std::optional<Point> movedFrom;

  /// Set once room is made: where it may stand, the radius of the largest disc about it in there,
  /// and what leaves it no more.
  Polygon siting;
  std::optional<double> room;
  std::string pinnedBy;

  /// The most demand that it serves. Empty: any.
  std::optional<double> capacity;
  /// Set by the audit where there are capacities: what it serves in a maximum flow.
  std::optional<double> load;
  /// An index into the site's candidates. With service areas, one without it reaches nothing.
  std::optional<std::size_t> candidate;

  /// It is no part of the plan, so the rules of where to stand are not its own.
  bool wasThere() const { return existing && status != "built"; }
};

/// A station's name when it has none: "S007". It is padded for `highestNumber`, so that names sort.
std::string defaultName(int number, int highestNumber);
/// The number that such a name stands for, or else 0.
int numberInName(const std::string& name);

/// One connected piece of ground that fewer stations reach than required.
struct Gap {
  enum class Reason {
    /// No station reaches it, and nothing known excuses that.
    uncovered,
    /// Unreachable ground, with any of its fringe.
    unreachable,
    /// Wholly in the fringe of unreachable ground.
    fringe,
    /// Some stations reach it, but fewer than the redundancy asks for, and nothing excuses that.
    tooFewStations,
    /// Too few legal positions reach it for the redundancy.
    tooFewCanReach,
    /// Left by a budget or a target share, or because only the demand counts.
    budget,
    /// Where buildings block: too few stations see it.
    outOfSight,
    /// Only of demand: the stations that reach it are full.
    overCapacity
  };

  Polygon outline;
  double area = 0;
  Reason reason = Reason::uncovered;
  /// A point in the gap, and the same in degrees.
  Point inside;
  LonLat place;
};

/// A point or a polygon of the demand that is not served in full.
struct Unserved {
  FeatureId feature = 0;
  double weight = 0;
  /// The part of the weight that is not served.
  double missed = 0;
  Gap::Reason reason = Gap::Reason::uncovered;
  /// All demand was to be served, and nothing excuses this.
  bool isFault = false;
  /// The point itself, or one in the polygon.
  Point position;
  LonLat place;
};

/// For closed ground, `required` is the tolerance, and `distance` is negative for a station that is
/// off it by less than that.
struct Violation {
  enum class Kind {
    /// `distance` from the building `feature`, where `required` is its setback. Inside the
    /// building, `distance` is negative.
    setback,
    /// `distance` outside the area.
    outsideArea,
    /// `distance` inside the no-go polygon `feature`.
    noGo,
    /// `distance` inside a courtyard.
    courtyard,
    /// `distance` from `otherStation`, where `required` is the separation.
    separation,
    /// More stations than the cap reach `position`. `station` is one of them.
    overlap,
    /// `distance` inside the carriageway of the road `feature`.
    road,
    /// `distance` outside the allowed ground.
    notAllowed
  };

  Kind kind = Kind::setback;
  /// A `StationRecord::number`.
  int station = 0;
  /// The station's position, but for `overlap`.
  Point position;
  LonLat place;
  std::optional<FeatureId> feature;
  std::optional<int> otherStation;
  double distance = 0;
  double required = 0;
  /// By how many metres the rule is missed; 0 for `overlap`.
  double shortfall = 0;
  /// Only existing stations are at fault: it is reported, but does not fail a layout.
  bool tolerated = false;
  /// That of the station. `required` includes it.
  double tolerance = 0;
};

struct Figures {
  int newStations = 0;
  int existingStations = 0;
  /// Where buildings block, only its open ground.
  double area = 0;
  /// The sum of the gaps.
  double uncoveredArea = 0;
  /// Of the area. It is 100 only if there is no gap.
  double coveredPercent = 0;
  /// Of the demand's weight, if the site has demand.
  std::optional<double> demandPercent;
  /// With service areas and a survey: whether the usable candidates reach all of the area.
  std::optional<bool> feasible;
};

/// What a layout keeps beside the stations that count.
struct Ledger {
  /// Refused sites, which stay in the layer of stations.
  std::vector<StationRecord> rejected;
  /// Those of the stations' `fields`.
  std::vector<Column> columns;
  /// No station has ever had a higher number.
  int lastNumber = 0;
  /// Whether the stations' changes are those of a replan, and so worth listing.
  bool isReplanned = false;
};

struct Findings {
  std::vector<StationRecord> stations;
  /// The largest first.
  std::vector<Gap> gaps;
  /// In the order of the stations; a station's worst setback first.
  std::vector<Violation> violations;
  Figures figures;
  Ledger ledger;
  /// The most weight first.
  std::vector<Unserved> unserved;
};

/// Whether a layout may leave such a gap.
inline bool isExcused(Gap::Reason reason) {
  return reason != Gap::Reason::uncovered && reason != Gap::Reason::tooFewStations;
}

/// Whether the layout is safe and covers all required ground: only of such does a bound speak.
bool isSafeAndComplete(const Findings& findings);

/// A station this near to a candidate, in metres along the axes, stands on it.
inline constexpr double kOnCandidate = 0.05;

/// With service areas: that of the station's candidate, if it does stand there.
std::span<const Polygon> serviceAreaOf(const StationRecord& station, const Site& site);

/// Empty with service areas, which take its place.
std::optional<double> rangeOf(const StationRecord& station, const Site& site);

/// Empty unless the stations have loads.
std::optional<double> greatestLoadOf(const Findings& findings);

/// The ground that a station reaches.
std::vector<Polygon> coverageOf(const StationRecord& station, const Scene& scene);
/// A station's hazard zone; without rings if its setback is 0. It lies inside the true circle, so
/// that a legal station's zone overlaps no building.
Polygon hazardOf(const StationRecord& station, const Scene& scene);

/// For a violation of closed ground: "on a carriageway", "0.4 m too near the edge of the area".
std::string groundFaultOf(const Violation& violation);

/// A line for each station that a replan moved, added or rejected, by their numbers.
struct ChangeNote {
  const StationRecord* station = nullptr;
  /// "moved 12 m".
  std::string text;
};
std::vector<ChangeNote> changesOf(const Findings& findings);

/// The words stored in output fields. They are never translated and never change.
std::string_view nameOf(Gap::Reason reason);
std::string_view nameOf(Violation::Kind kind);
std::string_view nameOf(Change change);
std::string_view statusOf(const StationRecord& station);

}  // namespace stationlayout::engine
