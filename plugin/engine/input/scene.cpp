#include "engine/input/scene.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/base/tasks.h"
#include "engine/geometry/planar.h"
#include "engine/input/crs_choice.h"
#include "engine/input/location.h"
#include "engine/input/merging.h"
#include "engine/input/projection.h"
#include "engine/input/repair.h"
#include "engine/input/service_areas.h"
#include "engine/input/stray_points.h"

namespace stationlayout::engine {
namespace {

const Layer& layerThatLocates(const Inputs& inputs) {
  for (const auto* layer :
       {&inputs.area, &inputs.lines, &inputs.buildings, &inputs.demand, &inputs.stations}) {
    if (!*layer) continue;
    if ((*layer)->parts.empty()) throw(*layer)->enclosesNoGround();
    return **layer;
  }
  throw Layer(Role::area, "").enclosesNoGround();
}

/// A line or a point among footprints is a broken footprint; a whole layer of them is a mistake.
void requireSomePolygon(const Layer& layer) {
  if (layer.parts.empty() || std::ranges::any_of(layer.parts, &Part::isGround)) return;
  throw layer.wrongGeometry(layer.features.front(), layer.parts.front().kind);
}

bool enclosesGround(const Polygon& polygon) { return polygon.rings.front().size() > 2; }

std::vector<Spot> pointsOf(Layer& layer) {
  std::vector<Spot> spots;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    for (const Part& part : layer.partsOf(i)) {
      spots.push_back({layer.features[i].id, part.shape.rings[0][0], layer.features[i].value});
    }
  }
  return spots;
}

/// One for each feature.
std::vector<Line> linesOf(Layer& layer) {
  std::vector<Line> lines;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    Line& line = lines.emplace_back(Line{layer.features[i].id});
    for (Part& part : layer.partsOf(i)) {
      if (part.kind == Part::Kind::line && !part.shape.rings.empty())
        line.parts.push_back(std::move(part.shape.rings.front()));
    }
  }
  return lines;
}

void bringInto(const Scene& scene, Layer& layer) {
  // Setting PROJ up would double the time that a live check takes.
  if (!layer.crs.empty() && layer.crs == scene.rules.metricCrs) return;
  project(layer, checkedCrsOf(layer), Crs::read(scene.crs.wkt).value(), scene.crs.shifts, {});
}

/// A valid polygon, and the index of its feature.
struct Piece {
  Polygon polygon;
  std::size_t feature;
};

/// Takes the layers one by one into a scene, freeing each as it goes.
class SceneBuilder {
 public:
  SceneBuilder(const Inputs& inputs, const Rules& rules, const Tasks& tasks) : tasks_(tasks) {
    const Layer& layer = layerThatLocates(inputs);
    const Crs crs = checkedCrsOf(layer);
    const std::vector<Point> places = placesOf(layer, crs, tasks);
    const bool keepsStrays = layer.role == Role::stations || layer.role == Role::demand;
    location_ = locate(places, layer.role == Role::buildings || keepsStrays, tasks);
    const auto own = inputs.buildings ? Crs::read(inputs.buildings->crs) : std::nullopt;
    // A stray point is named later. Until it is too far for one CRS, it is part of the site.
    Location whole = keepsStrays ? locate(places, false, tasks) : location_;
    if (whole.span > kWidestSite) whole = location_;
    scene_.crs = chooseMetricCrs(whole, own ? *own : crs, rules.metricCrs, layer.name());
    scene_.crs.shifts = rules.shifts;
    target_.emplace(Crs::read(scene_.crs.wkt).value());
    noteDoubt("", *target_, Crs::wgs84(), scene_.crs.centre);
    setRules(rules);
  }

  void addArea(Layer layer) {
    scene_.site.area = dissolved(layer);
    for (const Polygon& polygon : scene_.site.area) siteBox_.add(boxOf(polygon));
  }

  void addAllowed(Layer layer) { scene_.site.allowed = dissolved(layer); }

  void addLines(Layer layer) {
    bringIn(layer);
    scene_.lines = linesOf(layer);
    for (const Line& line : scene_.lines) {
      for (const std::vector<Point>& part : line.parts) siteBox_.add(boxOf(part));
    }
  }

  void addRoads(Layer layer) {
    bringIn(layer);
    std::vector<Line> roads = linesOf(layer);
    if (scene_.rules.onlyShowsRoads) {
      scene_.roads = std::move(roads);
      return;
    }
    const bool anyMayMatter = siteBox_.empty() || !scene_.rules.hasRange;
    const Box near = anyMayMatter ? Box::around({}, kInfinity) : siteBox_.grown(2 * longestRange());
    for (std::size_t i = 0; i < roads.size(); ++i) {
      const double radius =
          scene_.crs.mapSetback(layer.features[i].value.value_or(kUsualRoadWidth) / 2);
      for (const std::vector<Point>& part : roads[i].parts) {
        for (std::size_t end = 1; radius > 0 && end < part.size(); ++end) {
          const Ring stretch = {part[end - 1], part[end]};
          if (!boxOf(stretch).grown(radius).meets(near)) continue;
          scene_.site.closures.push_back({{{stretch}}, radius});
          scene_.roadIds.push_back(roads[i].id);
        }
      }
    }
  }

  void addBuildings(Layer layer) {
    requireSomePolygon(layer);
    bringIn(layer);
    if (siteBox_.empty()) takeAreaFrom(layer);
    std::vector<Piece> pieces = piecesOf(layer);
    fillBetweenOpenLines(layer, pieces);
    scene_.site.footprints.reserve(pieces.size());
    scene_.footprintIds.reserve(pieces.size());
    for (Piece& piece : pieces) {
      const Feature& feature = layer.features[piece.feature];
      std::optional<double> setback = feature.value;
      if (setback) setback = scene_.crs.mapSetback(*setback);
      scene_.site.footprints.push_back({std::move(piece.polygon), setback, feature.height});
      scene_.footprintIds.push_back(feature.id);
    }
  }

  void addNoGo(Layer layer) {
    bringIn(layer);
    for (Piece& piece : groundOf(layer)) {
      scene_.site.noGo.push_back(std::move(piece.polygon));
      scene_.noGoIds.push_back(layer.features[piece.feature].id);
    }
  }

  void addCourtyards() {
    std::ranges::move(courtyardsOf(scene_.site.footprints, tasks_),
                      std::back_inserter(scene_.site.noGo));
  }

  void addExisting(Layer layer) {
    const double usual = scene_.rules.existingRange.value_or(scene_.rules.types.at(0).range);
    for (const auto& [id, position, range] : pointsIn(layer)) {
      if (!range && !scene_.rules.hasRange) {
        throw Refusal(
            tr("EXISTING: the station with feature id %1 has no range, and there is no RANGE to "
               "stand in. Give EXISTING_RANGE, with a value for each station.",
               id));
      }
      scene_.site.existing.push_back({position,
                                      scene_.crs.mapRange(range.value_or(usual)),
                                      {scene_.rules.types.front().mount.height}});
      scene_.existingIds.push_back(id);
    }
  }

  void addCandidates(Layer layer) {
    scene_.site.candidates.emplace();
    for (const Spot& spot : pointsIn(layer)) {
      scene_.site.candidates->push_back(spot.position);
      scene_.candidateIds.push_back(spot.id);
    }
  }

  void addStations(Layer layer) { scene_.stations = pointsIn(layer); }

  void addDemand(Layer layer) {
    bringIn(layer);
    const std::vector<Piece> pieces = piecesOf(layer);
    for (auto begin = pieces.begin(), end = begin; begin != pieces.end(); begin = end) {
      while (end != pieces.end() && end->feature == begin->feature) ++end;
      shareOut(layer.features[begin->feature].value.value_or(1), {begin, end});
      scene_.demandIds.resize(scene_.site.demand.size(), layer.features[begin->feature].id);
    }
    // A capacity without demand is no valid site.
    for (std::size_t i = 0; i < scene_.site.types.size(); ++i)
      scene_.site.types[i].capacity = scene_.rules.types[i].capacity;
    if (scene_.site.demand.empty()) {
      throw Refusal(
          tr("DEMAND has no features, or all of them weigh 0. Check the layer, its filter and "
             "DEMAND_WEIGHT."));
    }
  }

  void addServiceAreas(Layer layer, const std::map<FeatureId, FeatureId>& owners) {
    bringIn(layer);
    engine::addServiceAreas(layer, owners, scene_, tasks_);
    warnOfRepairs(layer);
  }

  /// The margin gives a single point, or a row of them, some ground.
  void takeAreaFromDemand() {
    constexpr double kMargin = 1;
    const auto add = [&](const Box& box) {
      if (distance(box.centre(), scene_.crs.centre) < kWidestSite / 2) siteBox_.add(box);
    };
    for (const Demand& demand : scene_.site.demand) add(boxOf(demand.place).grown(kMargin));
    if (scene_.site.candidates) {
      for (const Point candidate : *scene_.site.candidates) add(Box::around(candidate, kMargin));
    }
    for (const Spot& station : scene_.stations) add(Box::around(station.position, 0));
    if (siteBox_.empty()) throw Layer(Role::demand, "").enclosesNoGround();
    scene_.site.area = {Polygon{{siteBox_.ring()}}};
    scene_.isAreaOfDemand = true;
  }

  Scene take() { return std::move(scene_); }

 private:
  void setRules(const Rules& rules) {
    const MetricCrs& crs = scene_.crs;
    scene_.rules = rules;
    scene_.site.shape = rules.shape;
    scene_.site.resolution = rules.resolution;
    scene_.site.redundancy = rules.redundancy;
    scene_.site.separation = crs.mapSetback(rules.separation);
    scene_.site.tolerance = crs.mapSetback(rules.tolerance);
    scene_.site.sight = rules.sight;
    scene_.site.types.clear();
    for (const StationType& type : rules.types) {
      scene_.site.types.push_back({crs.mapRange(type.range), crs.mapSetback(type.setback),
                                   type.cost, crs.mapMount(type.mount)});
    }
    if (crs.leastScale != 1 || crs.mostScale != 1) {
      warn(
          tr("METRIC_CRS is off by up to %1% at the site. Range and setback are corrected to the "
             "safe side.",
             fixed(100 * crs.scaleError, 2)));
    }
  }

  void warn(std::string message) { scene_.warnings.push_back(std::move(message)); }

  void bringIn(Layer& layer) {
    const Crs crs = checkedCrsOf(layer);
    const bool hasPoints = layer.role != Role::buildings && !layer.parts.empty() &&
                           layer.parts.front().kind == Part::Kind::point;
    std::vector<Point> stored;
    for (std::size_t i = 0; hasPoints && i < layer.parts.size(); ++i)
      stored.push_back(layer.parts[i].shape.rings[0][0]);
    project(layer, crs, *target_, scene_.crs.shifts, tasks_);
    if (!crs.sharesDatumWith(*target_)) {
      const std::optional<Transform> back = Transform::between(*target_, crs);
      if (back) noteDoubt(layer.name(), crs, *target_, (*back)(scene_.crs.centre));
    }
    if (const auto& skipped = layer.withoutGeometry; !skipped.empty()) {
      warn(layer.isTable ? tr("%1: rows with no position were skipped: %2 (rows %3).", layer.name(),
                              skipped.size(), listOf(skipped))
                         : tr("%1: features with no geometry were skipped: %2 (feature ids %3).",
                              layer.name(), skipped.size(), listOf(skipped)));
    }
    if (hasPoints) {
      for (std::string& warning : strayPointWarnings(layer, stored, crs, *target_, surroundings()))
        warn(std::move(warning));
    }
    if (layer.role != Role::lines) warnIfFar(layer);
  }

  void noteDoubt(const std::string& layer, const Crs& from, const Crs& to, Point place) {
    if (std::optional<DatumDoubt> doubt = doubtAbout(from, to, place, scene_.crs.shifts))
      scene_.datumDoubts.emplace_back(std::move(*doubt)).layer = layer;
  }

  Surroundings surroundings() const {
    if (siteBox_.empty()) {
      const Transform toMap = Transform::between(Crs::wgs84(), *target_).value();
      return {toMap({location_.centre.lon, location_.centre.lat}), location_.strayRadius};
    }
    return {siteBox_.centre(), strayRadiusOf(norm(siteBox_.size()) / 2) + longestRange()};
  }

  double longestRange() const {
    return std::ranges::max(scene_.site.types, {}, &StationType::range).range;
  }

  std::vector<Polygon> dissolved(Layer& layer) {
    bringIn(layer);
    std::vector<Polygon> polygons;
    for (Piece& piece : groundOf(layer)) polygons.push_back(std::move(piece.polygon));
    polygons = dissolve(std::move(polygons), tasks_);
    if (polygons.empty()) throw layer.enclosesNoGround();
    return polygons;
  }

  /// A building that is drawn wall by wall would otherwise be hollow.
  void fillBetweenOpenLines(const Layer& layer, std::vector<Piece>& pieces) {
    std::vector<Polygon> walls;
    std::vector<std::size_t> features;
    for (const auto& [polygon, feature] : pieces) {
      if (polygon.rings.front().size() != 2) continue;
      walls.push_back(polygon);
      features.push_back(feature);
    }
    std::vector<FeatureId> ids;
    for (auto& [ground, wall] : enclosedBy(walls)) {
      pieces.push_back({std::move(ground), features[wall]});
      ids.push_back(layer.features[features[wall]].id);
    }
    if (ids.empty()) return;
    warn(
        tr("%1: open lines enclose ground, which counts as built on: %2 places (feature ids %3). "
           "If these lines are no walls, filter them out.",
           layer.name(), ids.size(), listOf(ids)));
  }

  void warnIfFar(const Layer& layer) {
    if (siteBox_.empty() || layer.parts.empty()) return;
    const double near = std::max(500.0, longestRange());
    double nearest = kOffTheMap;
    for (const Part& part : layer.parts) {
      nearest = std::min(nearest, distance(boxOf(part.shape), siteBox_));
      if (nearest <= near) return;
    }
    warn(
        tr("%1: every feature lies far from the area, about %2 or more. Check that it is the right "
           "layer, and that both have the right CRS.",
           layer.name(), distanceText(nearest)));
  }

  /// The bounding box of the buildings, but for strays and those with a stray vertex.
  void takeAreaFrom(Layer& layer) {
    const Point centre = scene_.crs.centre;
    std::vector<FeatureId> strays;
    double nearestStray = location_.nearestStray.value_or(kOffTheMap);
    for (std::size_t i = 0; i < layer.features.size(); ++i) {
      tasks_.checkpoint(i);
      bool stray = false;
      for (const Part& part : layer.partsOf(i)) {
        const Box box = boxOf(part.shape);
        const double reach =
            box.empty() ? kOffTheMap : distance(box.centre(), centre) + norm(box.size()) / 2;
        if (reach <= location_.strayRadius) {
          siteBox_.add(box);
        } else {
          stray = true;
          if (!location_.nearestStray) nearestStray = std::min(nearestStray, reach);
        }
      }
      if (stray) strays.push_back(layer.features[i].id);
    }
    if (siteBox_.empty() || siteBox_.size().x == 0 || siteBox_.size().y == 0) {
      throw layer.enclosesNoGround();
    }
    if (!strays.empty()) {
      warn(
          tr("%1: stray footprints lie %4 or more from all others, and are left out of the area: "
             "%2 (feature ids %3). Give AREA or EXTENT to choose the area yourself.",
             layer.name(), strays.size(), listOf(strays), distanceText(nearestStray)));
    }
    scene_.site.area = {Polygon{{siteBox_.ring()}}};
  }

  /// Mends the layer's parts, which it uses up.
  std::vector<Piece> piecesOf(Layer& layer) {
    const std::size_t batch = layer.role == Role::buildings ? 256 : 16;
    auto pieces =
        tasks_.collect<Piece>(layer.features.size(), batch, [&](std::size_t i, auto& out) {
          const std::span<Part> parts = layer.partsOf(i);
          const bool wantsPoints = layer.role == Role::demand && parts[0].kind == Part::Kind::point;
          Mended mended = mend(parts);
          if (mended.wasBroken && !wantsPoints) layer.features[i].damaged = true;
          for (Polygon& polygon : mended.polygons) out.push_back({std::move(polygon), i});
        });
    layer.parts = std::vector<Part>();
    warnOfRepairs(layer);
    return pieces;
  }

  void warnOfRepairs(const Layer& layer) {
    std::vector<FeatureId> repaired;
    for (const Feature& feature : layer.features) {
      if (feature.damaged) repaired.push_back(feature.id);
    }
    if (repaired.empty()) return;
    warn(layer.role == Role::buildings
             ? tr("%1: invalid footprints were repaired, and keep their setback: %2 (feature ids "
                  "%3).",
                  layer.name(), repaired.size(), listOf(repaired))
             : tr("%1: invalid features were repaired: %2 (feature ids %3).", layer.name(),
                  repaired.size(), listOf(repaired)));
  }

  std::vector<Piece> groundOf(Layer& layer) {
    std::vector<Piece> pieces = piecesOf(layer);
    std::erase_if(pieces, [](const Piece& piece) { return !enclosesGround(piece.polygon); });
    return pieces;
  }

  std::vector<Spot> pointsIn(Layer& layer) {
    bringIn(layer);
    return pointsOf(layer);
  }

  /// Spreads one feature's weight over its ground or, if it has none, evenly over its points.
  void shareOut(double weight, std::span<const Piece> pieces) {
    if (weight == 0) return;
    double area = 0;
    for (const Piece& piece : pieces) area += areaOf(piece.polygon);
    for (const auto& [polygon, feature] : pieces) {
      if (area == 0) {
        scene_.site.demand.push_back({{{{polygon.rings[0][0]}}}, weight / pieces.size()});
      } else if (enclosesGround(polygon)) {
        scene_.site.demand.push_back({polygon, weight * areaOf(polygon) / area});
      }
    }
  }

  /// About how far away a place is that the metric CRS cannot show.
  static constexpr double kOffTheMap = 1e7;
  /// The local projection is true to 1% over about this many metres from corner to corner.
  static constexpr double kWidestSite = 2.5e6;

  const Tasks& tasks_;
  Location location_;
  std::optional<Crs> target_;
  /// Around the area or the lines, once they are known.
  Box siteBox_;
  Scene scene_;
};

}  // namespace

Scene prepare(Inputs inputs, const Rules& rules, const Control& control) {
  const Tasks tasks(control);
  SceneBuilder builder(inputs, rules, tasks);
  tasks.report(0.1);
  if (inputs.area) builder.addArea(std::move(*inputs.area));
  if (inputs.lines) builder.addLines(std::move(*inputs.lines));
  tasks.report(0.2);
  if (inputs.buildings) builder.addBuildings(std::move(*inputs.buildings));
  tasks.report(0.7);
  if (inputs.noGo) builder.addNoGo(std::move(*inputs.noGo));
  if (inputs.roads) builder.addRoads(std::move(*inputs.roads));
  if (inputs.allowed) builder.addAllowed(std::move(*inputs.allowed));
  if (rules.avoidCourtyards) builder.addCourtyards();
  tasks.report(0.9);
  if (inputs.existing) builder.addExisting(std::move(*inputs.existing));
  if (inputs.candidates) builder.addCandidates(std::move(*inputs.candidates));
  if (inputs.demand) builder.addDemand(std::move(*inputs.demand));
  if (inputs.stations) builder.addStations(std::move(*inputs.stations));
  if (inputs.demand && !inputs.area && !inputs.buildings) builder.takeAreaFromDemand();
  if (inputs.serviceAreas)
    builder.addServiceAreas(std::move(*inputs.serviceAreas), inputs.ownersOfServiceAreas);
  tasks.report(1);
  return builder.take();
}

std::vector<Spot> spotsOf(Layer stations, const Scene& scene) {
  bringInto(scene, stations);
  return pointsOf(stations);
}

std::map<FeatureId, std::vector<Polygon>> polygonsOf(Layer layer, const Scene& scene) {
  bringInto(scene, layer);
  std::map<FeatureId, std::vector<Polygon>> polygons;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    for (Part& part : layer.partsOf(i))
      polygons[layer.features[i].id].push_back(std::move(part.shape));
  }
  return polygons;
}

}  // namespace stationlayout::engine
