#include "engine/jobs/site_loader.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/input/datum.h"
#include "engine/input/heights.h"
#include "engine/input/numbers.h"
#include "engine/input/service_keys.h"
#include "engine/input/station_types.h"
#include "engine/jobs/combinations.h"
#include "engine/jobs/messages.h"

namespace stationlayout::engine {
namespace {

void refuseMeaningless(const SiteRequest& request) {
  const auto need = [](bool isGiven, const char* option, const SharedSource& layer,
                       const char* name) {
    if (!isGiven || layer) return;
    throw Refusal(tr("%1 has no meaning without %2. Give both, or neither.", option, name));
  };
  need(!request.setbackExpression.empty(), "SETBACK_EXPRESSION", request.buildings, "BUILDINGS");
  need(!request.buildingHeight.empty(), "BUILDING_HEIGHT", request.buildings, "BUILDINGS");
  need(request.avoidCourtyards, "AVOID_COURTYARDS", request.buildings, "BUILDINGS");
  need(!request.existingRange.empty(), "EXISTING_RANGE", request.existing, "EXISTING");
  need(!request.demandWeight.empty(), "DEMAND_WEIGHT", request.demand, "DEMAND");
  need(request.capacity.has_value(), "CAPACITY", request.demand, "DEMAND");
  need(!request.serviceKey.empty(), "SERVICE_KEY", request.serviceAreas, "SERVICE_AREAS");
  need(!request.roadWidth.empty() && numberOf(request.roadWidth) != kUsualRoadWidth, "ROAD_WIDTH",
       request.roads, "ROADS");
  if (request.separation != Rules{}.separation && request.redundancy == 1) {
    throw Refusal(tr(
        "SEPARATION applies only with a REDUNDANCY above 1. Raise that, or leave SEPARATION out."));
  }
  if (request.area && request.extent) {
    throw Refusal(tr("AREA and EXTENT both say what to cover. Give only one of them."));
  }
  if (request.capacity == 0.0)
    throw Refusal(tr("CAPACITY is 0. Give more than 0, or leave it empty for no limit."));
  if (request.resolution == 0.0) {
    throw Refusal(tr("RESOLUTION is 0. Give more than 0, or leave it empty to have it chosen."));
  }
}

Mount mountOf(const SiteRequest& request) {
  return {request.stationHeight.value_or(Mount{}.height), request.blockedRange.value_or(0)};
}

void refuseMeaninglessSight(const SiteRequest& request) {
  const Mount mount = mountOf(request);
  for (const auto& [name, isSet] :
       {std::pair("BLOCKED_RANGE", mount.blockedRange != 0),
        {"BUILDING_HEIGHT", !request.buildingHeight.empty()},
        {"STATION_HEIGHT", mount.height != Mount{}.height},
        {"RECEIVER_HEIGHT", request.receiverHeight != Sight{}.receiverHeight}}) {
    if (isSet && !request.lineOfSight)
      throw Refusal(tr("%1 has no meaning without LINE_OF_SIGHT. Give both, or neither.", name));
  }
  if (request.lineOfSight && request.shape == Shape::square)
    throw Refusal(tr("LINE_OF_SIGHT does not combine with SHAPE=square. Choose SHAPE=circle."));
}

StationTypes typesOf(const SiteRequest& request) {
  const StationType usual;
  const StationType single{request.range.value_or(usual.range),
                           request.setback.value_or(usual.setback), 1, mountOf(request),
                           request.capacity};
  if (request.stationTypes) {
    StationTypes table = readStationTypes(
        *request.stationTypes, {request.lineOfSight ? std::optional(single.mount) : std::nullopt,
                                request.demand != nullptr});
    for (StationType& type : table.types) {
      if (!type.capacity) type.capacity = request.capacity;
    }
    if (single.setback != usual.setback || (single.range != usual.range && !request.existing)) {
      table.warnings.push_back(
          tr("STATION_TYPES gives the range and the setback of each type, in place of RANGE and "
             "SETBACK."));
    }
    return table;
  }
  if (request.serviceAreas) {
    if (single.range == usual.range) return {.types = {single}};
    return {.types = {single},
            .warnings = {tr("SERVICE_AREAS say what each station reaches, in place of RANGE.")}};
  }
  if (single.range == 0) throw Refusal(tr("RANGE is 0. Give more than 0."));
  if (request.range && request.setback && single.setback >= single.range) {
    throw Refusal(
        tr("SETBACK (%1 m) must be below RANGE (%2 m). Lower the setback, or raise the range.",
           single.setback, single.range));
  }
  return {.types = {single}};
}

const std::string& crsOf(const Source& source, const SiteRequest& request) {
  return source.crs.empty() ? request.inputCrs : source.crs;
}

Layer layerOfExtent(const SiteRequest& request) {
  std::string crs = request.extent->crs;
  if (crs.empty() && request.buildings) crs = request.buildings->crs;
  if (crs.empty()) crs = request.inputCrs;
  Layer layer(Role::area, crs.empty() ? request.metricCrs : crs);
  layer.addRectangle(request.extent->box.low, request.extent->box.high);
  return layer;
}

Box boundsOf(const Scene& scene) {
  Box box;
  for (const Polygon& part : scene.site.area) box.add(boxOf(part));
  for (const Line& line : scene.lines) {
    for (const auto& part : line.parts) box.add(boxOf(part));
  }
  for (const Spot& station : scene.stations) box.add(station.position);
  for (const ExistingStation& station : scene.site.existing) box.add(station.position);
  return box;
}

/// Beyond this many metres from the site, no building can matter.
double marginOf(const Rules& rules) {
  constexpr double kLeastMargin = 1000;
  return std::max(kLeastMargin, 2 * std::ranges::max(rules.types, {}, &StationType::range).range);
}

/// The part of a large layer that matters to a small site, in the layer's CRS. Empty where there is
/// little to gain, or where a box cannot be trusted: near a pole, and across the antimeridian.
std::optional<Box> windowOn(const SiteRequest& request, const Scene& outline) {
  constexpr std::int64_t kSmallLayer = 20'000;
  constexpr int kStepsPerSide = 20;
  const Source& buildings = *request.buildings;
  // Any building's own setback might reach the site.
  if (buildings.featureCount < kSmallLayer || !request.setbackExpression.empty()) return {};
  // Without a range, a station may be of use on allowed ground at any distance.
  if (request.allowed && !outline.rules.hasRange) return {};
  const Ring corners = boundsOf(outline).grown(1.25 * marginOf(outline.rules)).ring();
  const std::vector<LonLat> places = toLonLat(outline.crs, corners);
  const auto isTame = [&](LonLat place) {
    return std::abs(place.lat) < 80 && std::abs(place.lon - places.front().lon) < 20;
  };
  const std::optional<Crs> own = Crs::read(crsOf(buildings, request));
  if (!own || !std::ranges::all_of(places, isTame)) return {};
  const auto toLayer =
      conversionBetween(Crs::read(outline.crs.wkt).value(), *own, outline.crs.shifts);
  Box window;
  for (int step = 0; toLayer && step < 4 * kStepsPerSide; ++step) {
    const Segment side = edgeOf(corners, step / kStepsPerSide);
    const Point point = toLayer->transform(side.at(1.0 * (step % kStepsPerSide) / kStepsPerSide));
    if (!isFinite(point)) return {};
    window.add(point);
  }
  const Box& all = buildings.extent;
  const double shared = (std::min(window.high.x, all.high.x) - std::max(window.low.x, all.low.x)) *
                        (std::min(window.high.y, all.high.y) - std::max(window.low.y, all.low.y));
  // A table may not know its extent, nor a server. What is left out at least takes no memory.
  const bool isCostly = buildings.isOnServer() || buildings.featureCount > kMostFeatures / 10;
  const bool gains = all.empty() ? !window.empty() && isCostly
                                 : window.meets(all) && shared < all.size().x * all.size().y / 2;
  return gains ? std::optional(window) : std::nullopt;
}

void describe(const Scene& scene, const SiteRequest& request, Monitor& monitor) {
  for (const std::string& warning : scene.warnings) monitor.warn(warning);
  if (!request.stations) {
    const double setback = std::ranges::min(scene.rules.types, {}, &StationType::setback).setback;
    for (const std::string& warning : datumWarnings(scene.datumDoubts, setback))
      monitor.warn(warning);
  }
  if (request.buildings && scene.site.footprints.empty()) {
    monitor.warn(
        tr("BUILDINGS has no footprint in or near the area, so the ground counts as open. Check "
           "the layer, its filter and its CRS."));
  }
  if (scene.isAreaOfDemand)
    monitor.inform(
        tr("No AREA is given, so it is the bounding box of the demand and any candidates."));
  monitor.inform(tr("Metric CRS: %1.", crsText(scene.crs)));
  monitor.inform(request.buildings ? tr("Footprints: %1.", scene.site.footprints.size())
                                   : tr("No BUILDINGS were given, so the ground counts as open."));
}

}  // namespace

void LoadedSite::forgetUnknownClearances(std::span<StationRecord> records) const {
  for (StationRecord& station : records) {
    if (buildingsKnownWithin && station.clearance > buildingsKnownWithin) station.clearance.reset();
  }
}

LoadedSite loadSite(const SiteRequest& request, Monitor& monitor, double endPercent,
                    const std::function<void(const Scene&)>& vet) {
  monitor.beginStep(tr("Reading the layers"), 0.6 * endPercent);
  refuseMeaningless(request);
  refuseMeaninglessSight(request);
  refuseMisfitServiceAreas(request);
  StationTypes types = typesOf(request);
  for (const std::string& warning : types.warnings) monitor.warn(warning);
  const Rules rules{
      request.shape,
      types.types,
      request.range,
      request.resolution,
      request.avoidCourtyards,
      request.redundancy,
      request.separation,
      request.metricCrs,
      parseShifts(request.datumTransformation),
      request.tolerance,
      request.onlyShowsRoads,
      request.lineOfSight ? std::optional(Sight{request.receiverHeight}) : std::nullopt,
      !request.seeksRange && !request.serviceAreas};
  for (std::size_t i = 0; i < rules.types.size(); ++i) {
    // An audit may leave the range to its stations, which are checked in their turn.
    const double range = request.range || request.stationTypes ? rules.types[i].range : kInfinity;
    requireSound(rules.types[i].mount, range, rules,
                 types.names.empty() ? "LINE_OF_SIGHT" : tr("STATION_TYPES, “%1”", types.names[i]));
  }
  LoadedSite loaded{.typeNames = std::move(types.names), .serviceKey = request.serviceKey};

  const auto read = [&](const SharedSource& source, Role role, const Source::Query& query = {},
                        Attributes* attributes = nullptr) -> std::optional<Layer> {
    if (!source) return {};
    Layer layer = readLayer(*source, role, query, monitor, attributes);
    layer.crs = crsOf(*source, request);
    return layer;
  };
  const auto project = [&](Inputs layers) {
    const bool isFirst = loaded.scene == nullptr;
    monitor.work([&](const Control& control) {
      loaded.scene = std::make_shared<Scene>(prepare(std::move(layers), rules, control));
    });
    if (isFirst && request.vetCrs) request.vetCrs(loaded.scene->crs);
  };
  const auto vetScene = [&] {
    if (vet) workOn(*loaded.scene, monitor, [&](const Control&) { vet(*loaded.scene); });
  };

  // First the layers that say where the site is, and none that is likely to be large.
  Inputs layers;
  layers.area = request.extent ? layerOfExtent(request) : read(request.area, Role::area);
  layers.lines = read(request.lines, Role::lines, {}, &loaded.lines);
  layers.stations = read(request.stations, Role::stations, {}, &loaded.stations);
  layers.existing = read(request.existing, Role::existing,
                         {.formula = {"EXISTING_RANGE", request.existingRange}}, &loaded.existing);
  layers.candidates = read(request.candidates, Role::candidates, {}, &loaded.candidates);
  Source::Query footprints{.formula = {"SETBACK_EXPRESSION", request.setbackExpression}};
  if (request.buildings && (layers.area || layers.lines)) {
    layers.buildings.emplace(Role::buildings, crsOf(*request.buildings, request));
    project(layers);
    if (rules.hasRange) vetScene();
    footprints.within = windowOn(request, *loaded.scene);
    if (footprints.within) loaded.buildingsKnownWithin = marginOf(rules);
  }
  layers.buildings = read(request.buildings, Role::buildings, footprints);
  if (!request.buildingHeight.empty()) {
    readHeights(
        *request.buildings,
        {.formula = {"BUILDING_HEIGHT", request.buildingHeight}, .within = footprints.within},
        *layers.buildings, monitor);
  } else if (request.lineOfSight && request.buildings) {
    monitor.inform(tr("No BUILDING_HEIGHT is given, so every building blocks at any height."));
  }
  layers.noGo = read(request.noGo, Role::noGo);
  layers.roads = read(request.roads, Role::roads, {.formula = {"ROAD_WIDTH", request.roadWidth}},
                      rules.onlyShowsRoads ? &loaded.roads : nullptr);
  layers.allowed = read(request.allowed, Role::allowed);
  layers.demand =
      read(request.demand, Role::demand, {.formula = {"DEMAND_WEIGHT", request.demandWeight}});
  if (request.serviceAreas) {
    Attributes keys;
    layers.serviceAreas = read(request.serviceAreas, Role::serviceAreas, {}, &keys);
    layers.ownersOfServiceAreas = ownersOfServiceAreas(
        {*request.serviceAreas, *layers.serviceAreas, keys},
        {*request.candidates, *layers.candidates, loaded.candidates}, request.serviceKey, monitor);
  }

  monitor.beginStep(tr("Projecting and repairing"), endPercent);
  project(std::move(layers));
  describe(*loaded.scene, request, monitor);
  vetScene();
  return loaded;
}

void requireSound(const Mount& mount, double range, const Rules& rules, const std::string& whose) {
  if (!rules.sight) return;
  if (mount.height < rules.sight->receiverHeight) {
    throw Refusal(
        tr("%1: the station's height (%2 m) is below RECEIVER_HEIGHT (%3 m). Raise the one, or "
           "lower the other.",
           whose, mount.height, rules.sight->receiverHeight));
  }
  if (mount.blockedRange < 0 || mount.blockedRange > range) {
    throw Refusal(
        tr("%1: the blocked range is %2 m. Give BLOCKED_RANGE, or the station's own, from 0 to its "
           "range (%3 m).",
           whose, mount.blockedRange, range));
  }
}

void requireArea(const SiteRequest& request) {
  if (request.area || request.extent || request.buildings || request.demand) return;
  throw Refusal(tr("There is no area to cover. Give BUILDINGS, an AREA or an EXTENT."));
}

void workOn(const Scene& scene, Monitor& monitor, const std::function<void(const Control&)>& job) {
  try {
    monitor.work(job);
  } catch (const Error& error) {
    throw Refusal(explain(error, scene.crs));
  }
}

}  // namespace stationlayout::engine
