#include <algorithm>

#include "engine/input/numbers.h"
#include "engine/jobs/jobs.h"

namespace stationlayout::engine {
namespace {

std::map<FeatureId, std::vector<Polygon>> readPolygons(const Source& source,
                                                       const ExportRequest& request,
                                                       const Scene& scene, Attributes& attributes,
                                                       Monitor& monitor) {
  Layer layer = readLayer(source, Role::siting, {}, monitor, &attributes);
  if (layer.crs.empty()) layer.crs = request.site.inputCrs;
  return polygonsOf(std::move(layer), scene);
}

std::map<int, std::vector<Polygon>> byStation(const Source& source, const ExportRequest& request,
                                              const Scene& scene, Monitor& monitor) {
  const std::optional<std::size_t> column = findColumn(source.columns, "station");
  if (!column) throw source.noSuchField({"SITING"}, "station");
  Attributes attributes;
  std::map<int, std::vector<Polygon>> polygons;
  for (auto& [id, parts] : readPolygons(source, request, scene, attributes, monitor)) {
    const double number = numberOf(attributes.values.at(id).at(*column)).value_or(-1);
    if (number >= 0 && number <= 1e9) polygons[static_cast<int>(number)] = std::move(parts);
  }
  return polygons;
}

std::map<FeatureId, std::string> namesOfRoads(const Attributes& roads) {
  std::map<FeatureId, std::string> names;
  for (const char* field : {"name", "street", "street_name", "road_name", "fullname", "ref"}) {
    const std::optional<std::size_t> column = findColumn(roads.columns, field);
    if (!column) continue;
    for (const auto& [id, values] : roads.values) {
      if (!isBlank(values[*column]))
        names.emplace(id, simplified(printable(textOf(values[*column]))));
    }
  }
  return names;
}

}  // namespace

FieldPlan planExport(const ExportRequest& request, Monitor& monitor) {
  SiteRequest site = request.site;
  site.onlyShowsRoads = true;
  const LoadedSite loaded = loadSite(site, monitor, 20);
  const Scene& scene = *loaded.scene;
  if (scene.stations.empty()) {
    throw Refusal(tr("STATIONS has no points. Check the layer, its filter and its selection."));
  }
  PackageContents origin = packageOf(*site.stations);
  FieldOptions options{request.teams, site.setback, request.onlyToVisit, {}, origin.lastNumber};
  if (const SharedSource& siting = request.siting ? request.siting : origin.siting)
    options.siting = byStation(*siting, request, scene, monitor);
  const bool isInSight = origin.parameters.contains("LINE_OF_SIGHT") &&
                         origin.parameters.at("LINE_OF_SIGHT") == "true";
  if (request.wantsRegions && origin.coverage && isInSight)
    options.seen = byStation(*origin.coverage, request, scene, monitor);

  monitor.beginStep(tr("Forming the teams"), 25);
  FieldPlan plan;
  monitor.work([&](const Control& control) {
    plan = planVisits(loaded.scene, loaded.stations, options, control);
  });
  plan.title = request.title;
  plan.roadNames = namesOfRoads(loaded.roads);
  if (Attributes unused; origin.area) {
    for (auto& [id, parts] : readPolygons(*origin.area, request, scene, unused, monitor))
      plan.area.insert(plan.area.end(), parts.begin(), parts.end());
  }
  // The layers would keep their file open, which the export may replace.
  plan.origin = {origin.parameters, origin.sources, origin.lastNumber};

  for (const std::string& warning : plan.warnings) monitor.warn(warning);
  for (const Team& team : plan.teams) {
    monitor.inform(tr("%1: %2, %3 km in straight lines.", team.name,
                      stationsText(team.stops.size()), number(team.routeLength() / 1000, 1)));
  }
  return plan;
}

}  // namespace stationlayout::engine
