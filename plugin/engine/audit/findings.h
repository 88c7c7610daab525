// What an audit finds: the rows of the output layers, and the figures.
//
// Points and polygons are in the scene's metric CRS. Lengths and areas are on the ground, in
// metres.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/input/metric_crs.h"
#include "engine/input/scene.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// A station farther than this from its `lon` and `lat`, about 2 cm, has been moved by hand.
inline constexpr double kUnmovedDegrees = 2e-7;

struct StationRecord {
  int number = 0;
  /// Empty where the station has none of its own.
  std::string name;
  std::string type;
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
};

/// A station's name when it has none: "S007". It is padded for `highestNumber`, so that names sort.
std::string defaultName(int number, int highestNumber);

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
    /// Left by a budget or a target share.
    budget
  };

  Polygon outline;
  double area = 0;
  Reason reason = Reason::uncovered;
  /// A point in the gap, and the same in degrees.
  Point inside;
  LonLat place;
};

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
    overlap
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
};

struct Figures {
  int newStations = 0;
  int existingStations = 0;
  double area = 0;
  /// The sum of the gaps.
  double uncoveredArea = 0;
  /// Of the area. It is 100 only if there is no gap.
  double coveredPercent = 0;
  /// Of the demand's weight, if the site has demand.
  std::optional<double> demandPercent;
};

struct Findings {
  std::vector<StationRecord> stations;
  /// The largest first.
  std::vector<Gap> gaps;
  /// In the order of the stations; a station's worst setback first.
  std::vector<Violation> violations;
  Figures figures;
};

/// Whether a layout may leave such a gap.
inline bool isExcused(Gap::Reason reason) {
  return reason != Gap::Reason::uncovered && reason != Gap::Reason::tooFewStations;
}

/// Whether the layout is safe and covers all required ground: only of such does a bound speak.
bool isSafeAndComplete(const Findings& findings);

/// The ground in a station's range.
Polygon coverageOf(const StationRecord& station, const Scene& scene);
/// A station's hazard zone; without rings if its setback is 0. It lies inside the true circle, so
/// that a legal station's zone overlaps no building.
Polygon hazardOf(const StationRecord& station, const Scene& scene);

/// The words stored in output fields. They are never translated and never change.
std::string_view nameOf(Gap::Reason reason);
std::string_view nameOf(Violation::Kind kind);
std::string_view statusOf(const StationRecord& station);

}  // namespace stationlayout::engine
