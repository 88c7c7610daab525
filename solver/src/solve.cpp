#include "stationlayout/solve.h"

#include <utility>

#include "grid/reach.h"
#include "grid/requirement.h"
#include "paper/methods.h"
#include "parallel.h"
#include "proven_bound.h"
#include "search/search.h"

namespace stationlayout {
namespace {

std::vector<std::size_t> unusableCandidates(const Site& site, const Terrain& terrain) {
  std::vector<bool> usable(site.candidates ? site.candidates->size() : 0);
  for (const Footing& footing : terrain.footings) {
    for (const std::size_t index : footing.candidates) usable[index] = true;
  }
  std::vector<std::size_t> unusable;
  for (std::size_t index = 0; index < usable.size(); ++index) {
    if (!usable[index]) unusable.push_back(index);
  }
  return unusable;
}

Survey surveyOf(const Supply& supply, const Requirement& requirement, Watch& watch) {
  const Terrain& terrain = supply.terrain;
  CellSet keepOut = terrain.footings.front().keepOut;
  for (std::size_t type = 1; type < terrain.footings.size(); ++type) {
    keepOut = keepOut.intersectedWith(terrain.footings[type].keepOut);
  }
  std::optional<double> needed = neededRange(supply, watch);
  // It is rounded up, but a range that was just found to be enough is known to be.
  if (needed && requirement.unreachable().empty() && supply.site.types.size() == 1) {
    needed = std::min(*needed, supply.site.types.front().range);
  }
  return {.resolution = terrain.grid.cellSize,
          .feasible = requirement.unreachable().empty() && requirement.underReached().empty(),
          .neededRange = needed,
          .keepOut = keepOut.toRaster(terrain.grid),
          .unreachable = requirement.unreachable().toRaster(requirement.grid()),
          .underReached = requirement.underReached().toRaster(requirement.grid()),
          .unusableCandidates = unusableCandidates(supply.site, terrain)};
}

void linkToCandidates(const Supply& supply, std::vector<Station>& stations) {
  for (Station& station : stations) {
    supply.positions[station.type].forEachCandidateIn({station.position, station.position},
                                                      [&](int index, Point) {
                                                        if (!station.candidate)
                                                          station.candidate = index;
                                                      });
  }
}

Layout layOut(const Site& site, const Options& options, Watch& watch) {
  const Terrain terrain = makeTerrain(site, watch);
  watch.report(0.02);
  const Supply supply(site, terrain);
  Requirement requirement(supply, watch);
  watch.report(0.04);

  Layout layout;
  if (options.method == Method::search) {
    layout = search::findLayout(supply, requirement, options, watch);
  } else {
    paper::Cover cover = paper::cover(site, options, terrain, watch);
    layout.stations = std::move(cover.stations);
    layout.guarantee = cover.guarantee;
    layout.lowerBound =
        provenBound(supply, requirement, layout.stations.size(), options.effort, watch);
  }

  linkToCandidates(supply, layout.stations);
  std::ranges::stable_sort(layout.stations, {}, [](const Station& station) {
    return std::pair(-station.position.y, station.position.x);
  });
  for (const Station& station : layout.stations) layout.totalCost += site.types[station.type].cost;
  layout.endedEarly = watch.stopped();
  layout.survey = surveyOf(supply, requirement, watch);
  watch.report(1, static_cast<int>(layout.stations.size()));
  return layout;
}

}  // namespace

Survey survey(const Site& site, const Control& control) {
  validate(site);
  Watch watch(control);
  Survey result;
  withThreads(control.threads, [&] {
    const Terrain terrain = makeTerrain(site, watch);
    watch.report(0.4);
    const Supply supply(site, terrain);
    const Requirement requirement(supply, watch);
    watch.report(0.8);
    result = surveyOf(supply, requirement, watch);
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
