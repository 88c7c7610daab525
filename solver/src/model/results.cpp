#include "model/results.h"

#include <utility>

#include "model/unreachable.h"

namespace stationlayout {
namespace {

std::vector<std::size_t> unusableCandidates(const Site& site, const SiteRaster& raster) {
  std::vector<bool> usable(site.candidates ? site.candidates->size() : 0);
  for (const LegalGround& legal : raster.legal) {
    for (const std::size_t index : legal.candidates) usable[index] = true;
  }
  std::vector<std::size_t> unusable;
  for (std::size_t index = 0; index < usable.size(); ++index) {
    if (!usable[index]) unusable.push_back(index);
  }
  return unusable;
}

Raster keepOutOf(const SiteRaster& raster) {
  CellSet keepOut = raster.legal.front().keepOut;
  for (std::size_t type = 1; type < raster.legal.size(); ++type) {
    keepOut = keepOut.intersectedWith(raster.legal[type].keepOut);
  }
  return keepOut.toRaster(raster.grid);
}

void linkToCandidates(const SiteModel& model, std::vector<Station>& stations) {
  for (Station& station : stations) {
    model.positions[station.type].forEachCandidateIn({station.position, station.position},
                                                     [&](int index, Point) {
                                                       if (!station.candidate)
                                                         station.candidate = index;
                                                     });
  }
}

void addDemand(const PreparedSite& prepared, Survey& survey) {
  const DemandModel& demand = *prepared.demand();
  const Need& need = demand.attainable.need;
  survey.unreachableDemand = need.unreachable()
                                 .unitedWith(need.underReached())
                                 .unitedWith(demand.unreachablePoints)
                                 .toRaster(need.grid());
  const auto [min, max] = windowOf(prepared.model());
  survey.demandWindow = {{{min, {max.x, min.y}, max, {min.x, max.y}}}};
}

}  // namespace

Survey surveyOfPositions(const Site& site, const SiteRaster& raster) {
  return {.resolution = raster.grid.cellSize,
          .keepOut = keepOutOf(raster),
          .unusableCandidates = unusableCandidates(site, raster)};
}

Survey surveyOf(const PreparedSite& prepared, Watch& watch) {
  const SiteModel& model = prepared.model();
  const Need& need = prepared.attainable().need;
  Survey survey = surveyOfPositions(model.site, model.raster);
  survey.feasible = need.unreachable().empty() && need.underReached().empty();
  survey.unreachable = need.unreachable().toRaster(need.grid());
  survey.underReached = need.underReached().toRaster(need.grid());
  if (std::optional<double> needed = neededRange(model, watch)) {
    // It is rounded up, but a range that was just found to be enough is known to be.
    if (need.unreachable().empty() && model.site.types.size() == 1)
      needed = std::min(*needed, model.site.types.front().range);
    survey.neededRange = *needed + model.site.tolerance;
  }
  if (prepared.demand() != nullptr) addDemand(prepared, survey);
  return survey;
}

void sortFromNorth(std::vector<Station>& stations) {
  std::ranges::stable_sort(stations, {}, [](const Station& station) {
    return std::pair(-station.position.y, station.position.x);
  });
}

void finish(Layout& layout, const Site& site, Survey survey, Watch& watch) {
  for (const Station& station : layout.stations) layout.totalCost += site.types[station.type].cost;
  layout.survey = std::move(survey);
  layout.endedEarly = watch.stopped();
  watch.report(1, static_cast<int>(layout.stations.size()));
}

void finish(Layout& layout, const PreparedSite& prepared, Watch& watch) {
  linkToCandidates(prepared.model(), layout.stations);
  finish(layout, prepared.model().site, surveyOf(prepared, watch), watch);
}

}  // namespace stationlayout
