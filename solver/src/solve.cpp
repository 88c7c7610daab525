#include "stationlayout/solve.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "model/attainable_need.h"
#include "model/unreachable.h"
#include "paper/methods.h"
#include "run/parallel.h"
#include "search/search.h"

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

Survey surveyOf(const SiteModel& model, const Need& need, Watch& watch) {
  const SiteRaster& raster = model.raster;
  CellSet keepOut = raster.legal.front().keepOut;
  for (std::size_t type = 1; type < raster.legal.size(); ++type) {
    keepOut = keepOut.intersectedWith(raster.legal[type].keepOut);
  }
  std::optional<double> needed = neededRange(model, watch);
  // It is rounded up, but a range that was just found to be enough is known to be.
  if (needed && need.unreachable().empty() && model.site.types.size() == 1) {
    needed = std::min(*needed, model.site.types.front().range);
  }
  return {.resolution = raster.grid.cellSize,
          .feasible = need.unreachable().empty() && need.underReached().empty(),
          .neededRange = needed,
          .keepOut = keepOut.toRaster(raster.grid),
          .unreachable = need.unreachable().toRaster(need.grid()),
          .underReached = need.underReached().toRaster(need.grid()),
          .unusableCandidates = unusableCandidates(model.site, raster)};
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

Layout layOut(const Site& site, const Options& options, Watch& watch) {
  const SiteRaster raster = rasterizeSite(site, watch);
  watch.report(0.02);
  const auto coverage = coverageOf(site);
  const SiteModel model(site, *coverage, raster);
  const AttainableNeed attainable = findAttainableNeed(model, watch);
  const Need& need = attainable.need;
  watch.report(0.04);

  Layout layout;
  if (options.method == Method::search) {
    layout = search::findLayout(model, attainable, options, watch);
  } else {
    paper::MethodResult result = paper::runMethod(site, options, raster, watch);
    layout.stations = std::move(result.stations);
    layout.guarantee = result.guarantee;
    layout.lowerBound = provenBound(model, need, layout.stations.size(), options.effort, watch);
  }

  linkToCandidates(model, layout.stations);
  std::ranges::stable_sort(layout.stations, {}, [](const Station& station) {
    return std::pair(-station.position.y, station.position.x);
  });
  for (const Station& station : layout.stations) layout.totalCost += site.types[station.type].cost;
  layout.endedEarly = watch.stopped();
  layout.survey = surveyOf(model, need, watch);
  watch.report(1, static_cast<int>(layout.stations.size()));
  return layout;
}

}  // namespace

Survey survey(const Site& site, const Control& control) {
  validate(site);
  Watch watch(control);
  Survey result;
  withThreads(control.threads, [&] {
    const SiteRaster raster = rasterizeSite(site, watch);
    watch.report(0.4);
    const auto coverage = coverageOf(site);
    const SiteModel model(site, *coverage, raster);
    const Need need = findAttainableNeed(model, watch).need;
    watch.report(0.8);
    result = surveyOf(model, need, watch);
    watch.report(1);
  });
  return result;
}

Layout solve(const Site& site, const Options& options, const Control& control) {
  validate(site, options);
  Watch watch(control, options.timeLimit);
  Layout layout;
  withThreads(control.threads, [&] { layout = layOut(site, options, watch); });
  return layout;
}

}  // namespace stationlayout
