// Who visits which station, and in what order: all that the field formats are written from.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/base/text.h"
#include "engine/input/metric_crs.h"
#include "engine/input/package_reader.h"
#include "engine/input/scene.h"
#include "engine/input/station_reader.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {

/// A station on a team's round. No two share a number or a name, and each has a status.
struct Stop : StationRow {
  /// Both count from 1. They are 0 for a station that no team visits.
  int team = 0;
  int order = 0;
  /// Where it may stand, and how far it is from the edge of that. Either may be empty.
  Polygon siting;
  std::optional<double> room;
  /// Where buildings block: what it sees, if that is known.
  std::vector<Polygon> seen;

  bool isOffItsSiting() const { return !siting.rings.empty() && !room; }
};

struct Team {
  std::string name;
  /// In visiting order, and never empty.
  std::vector<Stop> stops;

  /// Metres, in straight lines.
  double routeLength() const;
};

struct FieldPlan {
  std::shared_ptr<const Scene> scene;
  std::vector<Team> teams;
  /// The layer's own columns, which are passed on as they are.
  std::vector<Column> otherColumns;
  Words warnings;
  /// Those of the warnings that the teams must see, as their coordinates may be off.
  Words datumWarnings;

  std::string title;
  /// The rest of the layout.
  std::vector<Stop> unvisited;
  /// The name of each of the scene's roads that has one, by its id.
  std::map<FeatureId, std::string> roadNames;
  /// What the layout's package tells of its run, without its layers.
  PackageContents origin;
  std::vector<Polygon> area;

  const Team& teamOf(const Stop& stop) const;
  /// The same plan with only one of its teams.
  FieldPlan forTeam(std::size_t index) const;
};

struct FieldOptions {
  int teams = 1;
  /// For stations without their own. Empty: the largest that any station has.
  std::optional<double> setback;
  /// Leaves out the stations that stand, and the sites that a replan has rejected.
  bool onlyToVisit = false;
  /// By station number.
  std::map<int, std::vector<Polygon>> siting;
  int lastNumber = 0;
  std::map<int, std::vector<Polygon>> seen;
};

/// From the scene's stations, of which there is at least one, and their `attributes`, of which any
/// may be missing or unusable. Throws `Refusal` or `Cancelled`.
FieldPlan planVisits(std::shared_ptr<const Scene> scene, const Attributes& attributes,
                     const FieldOptions& options, const Control& control);

/// Without rings if the station has no setback.
Polygon hazardZoneOf(const Stop& stop, const FieldPlan& plan);

/// Lines of plain text that tell a team about a stop: its turn, type, setback and so on.
Words describe(const Stop& stop, const FieldPlan& plan);
/// How far it is to the next stop, and in which direction.
std::string describeNextStop(const Stop& stop, const FieldPlan& plan);

}  // namespace stationlayout::engine
