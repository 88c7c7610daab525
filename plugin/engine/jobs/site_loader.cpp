#include "processing/site_loader.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "processing/layer_decoder.h"
#include "processing/messages.h"
#include "processing/staged_layers.h"
#include "processing/station_types.h"

namespace stationlayout::processing {
namespace {

using engine::Role;

void refuseMeaningless(const Inputs& inputs) {
  const std::initializer_list<std::pair<const char*, const char*>> needs = {
      {"SETBACK_EXPRESSION", "BUILDINGS"},
      {"AVOID_COURTYARDS", "BUILDINGS"},
      {"EXISTING_RANGE", "EXISTING"},
      {"DEMAND_WEIGHT", "DEMAND"}};
  for (const auto& [option, needed] : needs) {
    if (!inputs.changed(option) || inputs.has(needed)) continue;
    throw QgsProcessingException(
        QObject::tr("%1 has no meaning without %2. Give both, or neither.").arg(option, needed));
  }
  if (inputs.changed("SEPARATION") && inputs.integer("REDUNDANCY") == 1) {
    throw QgsProcessingException(QObject::tr(
        "SEPARATION applies only with a REDUNDANCY above 1. Raise that, or leave SEPARATION out."));
  }
  if (inputs.has("AREA") && inputs.has("EXTENT")) {
    throw QgsProcessingException(
        QObject::tr("AREA and EXTENT both say what to cover. Give only one of them."));
  }
}

StationTypes typesOf(const InputLayer& table, Monitor& monitor) {
  if (table.isTextTable()) return readStationTypes(table.file());
  QList<QVariantList> rows{QVariant(table.fields().names()).toList()};
  table.read({.attributes = table.fields().allAttributesList()}, monitor,
             [&](const QgsFeature& feature) { rows << feature.attributes().toList(); });
  return stationTypesOf(rows);
}

StationType singleTypeOf(const Inputs& inputs) {
  StationType type;
  type.range = inputs.number("RANGE").value_or(type.range);
  type.setback = inputs.number("SETBACK").value_or(type.setback);
  if (type.range == 0) throw QgsProcessingException(QObject::tr("RANGE is 0. Give more than 0."));
  // An audit may leave either to the stations' own fields.
  if (inputs.has("RANGE") && inputs.has("SETBACK") && type.setback >= type.range) {
    throw QgsProcessingException(
        QObject::tr("SETBACK (%1 m) must be below RANGE (%2 m). Lower the setback, or raise the "
                    "range.")
            .arg(type.setback)
            .arg(type.range));
  }
  return type;
}

engine::Rules rulesOf(const Inputs& inputs, Monitor& monitor, std::vector<std::string>& typeNames) {
  engine::Rules rules;
  if (const InputLayer* table = inputs.layer("STATION_TYPES")) {
    StationTypes types = typesOf(*table, monitor);
    for (const QString& warning : std::as_const(types.warnings)) monitor.warn(warning);
    rules.types = std::move(types.types);
    typeNames = std::move(types.names);
    if (inputs.changed("SETBACK") || (inputs.changed("RANGE") && !inputs.has("EXISTING"))) {
      monitor.warn(
          QObject::tr("STATION_TYPES gives the range and the setback of each type, in "
                      "place of RANGE and SETBACK."));
    }
  } else {
    rules.types = {singleTypeOf(inputs)};
  }
  rules.shape = inputs.text("SHAPE") == "square" ? Shape::square : Shape::circle;
  rules.existingRange = inputs.number("RANGE");
  rules.resolution = inputs.number("RESOLUTION");
  if (rules.resolution == 0.0) {
    throw QgsProcessingException(
        QObject::tr("RESOLUTION is 0. Give more than 0, or leave it empty to have it chosen."));
  }
  rules.avoidCourtyards = inputs.flag("AVOID_COURTYARDS");
  rules.redundancy = inputs.integer("REDUNDANCY").value_or(rules.redundancy);
  rules.separation = inputs.number("SEPARATION").value_or(rules.separation);
  rules.metricCrs = wktOf(inputs.crs("METRIC_CRS"));
  return rules;
}

engine::Layer layerOfExtent(const Inputs& inputs) {
  const QgsReferencedRectangle extent = inputs.extent("EXTENT");
  QgsCoordinateReferenceSystem crs = extent.crs();
  if (!crs.isValid() && inputs.has("BUILDINGS")) crs = inputs.layer("BUILDINGS")->crs();
  if (!crs.isValid()) crs = inputs.crs("METRIC_CRS");
  engine::Layer layer(Role::area, wktOf(crs));
  layer.addRectangle({extent.xMinimum(), extent.yMinimum()},
                     {extent.xMaximum(), extent.yMaximum()});
  return layer;
}

/// The layers that say where the site is, and none that is likely to be large.
engine::Inputs readOutline(const Inputs& inputs, Monitor& monitor, LoadedSite& loaded) {
  const LayerDecoder decoder(inputs, monitor);
  engine::Inputs layers;
  layers.area = inputs.has("EXTENT") ? layerOfExtent(inputs) : decoder.read("AREA", Role::area);
  layers.lines = decoder.readWithAttributes("LINES", Role::lines, loaded.lines);
  layers.stations = decoder.readWithAttributes("STATIONS", Role::stations, loaded.stations);
  layers.existing = decoder.readWithAttributes("EXISTING", Role::existing, loaded.existing);
  if (const InputLayer* buildings = inputs.layer("BUILDINGS")) {
    layers.buildings.emplace(Role::buildings, wktOf(buildings->crs()));
  }
  return layers;
}

QgsRectangle boundsOf(const engine::Scene& scene) {
  Point least{HUGE_VAL, HUGE_VAL};
  Point most{-HUGE_VAL, -HUGE_VAL};
  const auto include = [&](Point point) {
    least = {std::min(least.x, point.x), std::min(least.y, point.y)};
    most = {std::max(most.x, point.x), std::max(most.y, point.y)};
  };
  for (const Polygon& part : scene.site.area) std::ranges::for_each(part.rings.front(), include);
  for (const engine::Line& line : scene.lines) {
    for (const auto& part : line.parts) std::ranges::for_each(part, include);
  }
  for (const engine::Spot& station : scene.stations) include(station.position);
  for (const ExistingStation& station : scene.site.existing) include(station.position);
  return QgsRectangle(least.x, least.y, most.x, most.y);
}

/// Beyond this many metres from the site, no building can matter.
double marginOf(const engine::Rules& rules) {
  constexpr double kLeastMargin = 1000;
  return std::max(kLeastMargin, 2 * std::ranges::max(rules.types, {}, &StationType::range).range);
}

/// The part of a large layer that matters to a small site, in the layer's CRS. Empty where there is
/// little to gain, or where a box cannot be trusted: near a pole, and across the antimeridian.
std::optional<QgsRectangle> windowOn(const InputLayer& buildings, const engine::Scene& outline,
                                     const Inputs& inputs) {
  constexpr long long kSmallLayer = 20'000;
  // Any building's own setback might reach the site.
  if (buildings.featureCount() < kSmallLayer || inputs.has("SETBACK_EXPRESSION")) return {};
  const QgsRectangle box = boundsOf(outline).buffered(1.25 * marginOf(outline.rules));
  const std::vector<Point> corners = {{box.xMinimum(), box.yMinimum()},
                                      {box.xMinimum(), box.yMaximum()},
                                      {box.xMaximum(), box.yMinimum()},
                                      {box.xMaximum(), box.yMaximum()}};
  const std::vector<engine::LonLat> places = engine::toLonLat(outline.crs, corners);
  const auto isTame = [&](engine::LonLat place) {
    return std::abs(place.lat) < 80 && std::abs(place.lon - places.front().lon) < 20;
  };
  if (!std::ranges::all_of(places, isTame)) return {};
  try {
    QgsRectangle window =
        QgsCoordinateTransform(crsOf(outline.crs), buildings.crs(), inputs.transformContext())
            .transformBoundingBox(box);
    const double shared = window.intersect(buildings.extent()).area();
    if (shared > 0 && shared < buildings.extent().area() / 2) return window;
  } catch (const QgsCsException&) {
    return {};
  }
  return {};
}

std::shared_ptr<const engine::Scene> project(engine::Inputs layers, const engine::Rules& rules,
                                           Monitor& monitor) {
  std::shared_ptr<const engine::Scene> scene;
  monitor.work([&](const Control& control) {
    scene = std::make_shared<engine::Scene>(engine::prepare(std::move(layers), rules, control));
  });
  return scene;
}

void describe(const engine::Scene& scene, const Inputs& inputs, Monitor& monitor) {
  for (const engine::Warning& warning : scene.warnings) monitor.warn(explain(warning));
  if (inputs.has("BUILDINGS") && scene.site.footprints.empty()) {
    monitor.warn(
        QObject::tr("BUILDINGS has no footprint in or near the area, so the ground counts "
                    "as open. Check the layer, its filter and its CRS."));
  }
  // More often a script's unset variable than a wish for open ground.
  if (inputs.leftBlank("BUILDINGS")) {
    monitor.warn(QObject::tr("BUILDINGS is blank, so no setback is kept from any building."));
  }
  const QString name = QString::fromStdString(scene.crs.name);
  const QString code = QString::fromStdString(scene.crs.code);
  monitor.inform(
      QObject::tr("Metric CRS: %1.").arg(code.isEmpty() ? name : name + " (" + code + ')'));
  monitor.inform(inputs.has("BUILDINGS")
                     ? QObject::tr("Footprints: %1.").arg(scene.site.footprints.size())
                     : QObject::tr("No BUILDINGS were given, so the ground counts as open."));
}

}  // namespace

LoadedSite loadSite(const Inputs& inputs, Monitor& monitor, double endPercent,
                    const std::function<void(const engine::Scene&)>& vet) {
  const auto vetted = [&](std::shared_ptr<const engine::Scene> scene) {
    if (vet) workOn(*scene, monitor, [&](const Control&) { vet(*scene); });
    return scene;
  };
  monitor.beginStep(QObject::tr("Reading the layers"), 0.6 * endPercent);
  refuseMeaningless(inputs);
  LoadedSite loaded;
  const engine::Rules rules = rulesOf(inputs, monitor, loaded.typeNames);
  engine::Inputs layers = readOutline(inputs, monitor, loaded);

  const LayerDecoder decoder(inputs, monitor);
  layers.candidates = decoder.readWithAttributes("CANDIDATES", Role::candidates, loaded.candidates);
  std::optional<QgsRectangle> window;
  if (layers.buildings && (layers.area || layers.lines)) {
    window = windowOn(*inputs.layer("BUILDINGS"), *vetted(project(layers, rules, monitor)), inputs);
  }
  if (window) loaded.buildingsKnownWithin = marginOf(rules);
  layers.buildings = decoder.read("BUILDINGS", Role::buildings, window);
  layers.noGo = decoder.read("NO_GO", Role::noGo);
  layers.demand = decoder.read("DEMAND", Role::demand);

  monitor.beginStep(QObject::tr("Projecting and repairing"), endPercent);
  loaded.scene = project(std::move(layers), rules, monitor);
  describe(*loaded.scene, inputs, monitor);
  vetted(loaded.scene);
  return loaded;
}

void requireArea(const Inputs& inputs) {
  if (inputs.has("AREA") || inputs.has("EXTENT") || inputs.has("BUILDINGS")) return;
  throw QgsProcessingException(
      QObject::tr("There is no area to cover. Give BUILDINGS, an AREA or an EXTENT."));
}

void workOn(const engine::Scene& scene, Monitor& monitor,
            const std::function<void(const Control&)>& job) {
  try {
    monitor.work(job);
  } catch (const Error& error) {
    throw QgsProcessingException(explain(error, scene.crs));
  }
}

}  // namespace stationlayout::processing
