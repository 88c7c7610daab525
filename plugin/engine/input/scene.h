// From input layers in any CRS to the solver's site.
//
//   Inputs inputs;
//   inputs.buildings.emplace(Role::buildings, wkt);
//   for (...) inputs.buildings->add(id, wkb);
//   Scene scene = prepare(std::move(inputs), rules);
//   Layout layout = solve(scene.site);
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/input/datum.h"
#include "engine/input/layer.h"
#include "engine/input/metric_crs.h"
#include "stationlayout/control.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

inline constexpr double kUsualRoadWidth = 8;
inline constexpr double kUsualRejectRadius = 15;

/// The site is where the first of these lies: `area`, `lines`, `buildings`, `demand`, `stations`.
/// Without `area` and `lines`, the area is the buildings' bounding box, or else that of the demand,
/// the candidates and the stations. With `lines` or `stations` alone there is no area.
struct Inputs {
  std::optional<Layer> buildings;
  std::optional<Layer> area;
  std::optional<Layer> noGo;
  std::optional<Layer> existing;
  std::optional<Layer> candidates;
  std::optional<Layer> demand;
  /// Stations to audit or export.
  std::optional<Layer> stations;
  std::optional<Layer> lines;
  std::optional<Layer> roads;
  std::optional<Layer> allowed;
  /// With `candidates`, and the candidate's feature id for each of its own that has one.
  std::optional<Layer> serviceAreas;
  std::map<FeatureId, FeatureId> ownersOfServiceAreas;
};

/// Distances are ground metres.
struct Rules {
  Shape shape = Shape::circle;
  /// At least one.
  std::vector<StationType> types = {StationType{}};
  /// For existing stations without a range of their own. Empty: the first type's.
  std::optional<double> existingRange;
  std::optional<double> resolution;
  bool avoidCourtyards = false;
  int redundancy = 1;
  double separation = 10;
  /// The CRS to work in, as PROJ reads it. Empty: chosen for the site.
  std::string metricCrs;
  std::vector<DatumShift> shifts;
  double tolerance = 0;
  /// An export draws the roads, and keeps nothing off them.
  bool onlyShowsRoads = false;
  std::optional<Sight> sight;
  /// False where the range is yet to be found, or service areas take its place.
  bool hasRange = true;
};

/// A point feature, or one point of a multi-point.
struct Spot {
  FeatureId id = 0;
  Point position;
  /// As `Layer::add` was given it.
  std::optional<double> value;
};

/// A line feature. A closed part ends on its first vertex.
struct Line {
  FeatureId id = 0;
  std::vector<std::vector<Point>> parts;
};

/// Everything in the coordinates of `crs`.
struct Scene {
  MetricCrs crs;
  Rules rules;
  /// Its ranges and setbacks are map metres: those of `rules`, corrected by `crs`.
  Site site;

  /// The feature behind each of `site.footprints`, `site.existing` and `site.candidates`.
  std::vector<FeatureId> footprintIds;
  std::vector<FeatureId> existingIds;
  std::vector<FeatureId> candidateIds;
  /// The same for `site.demand`.
  std::vector<FeatureId> demandIds;
  /// The same for the first polygons of `site.noGo`. Those after them are courtyards.
  std::vector<FeatureId> noGoIds;

  /// The same for the first of `site.closures`. Those after them are refused sites.
  std::vector<FeatureId> roadIds;

  std::vector<Spot> stations;
  std::vector<Line> lines;
  /// With `Rules::onlyShowsRoads`.
  std::vector<Line> roads;
  Words warnings;
  /// Whether they matter depends on the setback, which an audit takes from its stations.
  std::vector<DatumDoubt> datumDoubts;
  /// Nothing else said what the area is, so it is a box around the demand.
  bool isAreaOfDemand = false;
};

inline bool isPoint(const Demand& demand) { return demand.place.rings.front().size() == 1; }

/// What a station reaches is no disc or square.
inline bool hasOwnReaches(const Site& site) { return site.sight || site.serviceAreas; }

/// `Survey::neededRange`, on the ground.
inline std::optional<double> neededRangeOf(const Survey& survey, const Scene& scene) {
  return survey.neededRange ? std::optional(scene.crs.groundRange(*survey.neededRange))
                            : std::nullopt;
}

/// Chooses the metric CRS, then projects and repairs every layer. Throws `Refusal` or `Cancelled`.
///
/// Given an area, the metric CRS depends on the buildings' CRS but not on their features: a scene
/// with an empty buildings layer is enough for `validate` to refuse a site before it is read.
Scene prepare(Inputs inputs, const Rules& rules, const Control& control = {});

/// The points of another layer of stations, in the scene's metric CRS. Throws `Refusal`.
std::vector<Spot> spotsOf(Layer stations, const Scene& scene);

/// The same for the polygons of each feature.
std::map<FeatureId, std::vector<Polygon>> polygonsOf(Layer layer, const Scene& scene);

}  // namespace stationlayout::engine
