#include "model/demand_model.h"

#include <utility>

#include "run/parallel.h"

namespace stationlayout {

bool isAllPoints(const Site& site) {
  return !site.demand.empty() && std::ranges::all_of(site.demand, isPoint);
}

double totalWeight(const Site& site) {
  double total = 0;
  for (const Demand& demand : site.demand) total += demand.weight;
  return total;
}

Box windowOf(const SiteModel& model) {
  const Site& site = model.site;
  Box positions = boundsOf(site.area);
  if (site.allowed) {
    for (const CellRun& run : model.raster.standing.runs())
      positions.include(model.raster.grid.boxOf(run));
    for (const LegalGround& legal : model.raster.legal) {
      for (const std::size_t index : legal.candidates) positions.include((*site.candidates)[index]);
    }
  }
  return positions.grown((1 + 2 * kFringe) * longestRange(site) + site.tolerance);
}

DemandModel modelDemand(const SiteModel& ofArea, const Box& window, Watch& watch) {
  const Site& site = ofArea.site;
  std::vector<Polygon> polygons;
  std::vector<Point> points;
  for (const Demand& demand : site.demand) {
    if (demand.weight == 0 || boundsOf(demand.place).intersection(window).empty()) continue;
    if (isPoint(demand)) {
      points.push_back(pointOf(demand));
    } else {
      polygons.push_back(demand.place);
    }
  }

  std::vector<char> isReachable(points.size());
  parallelBatches(points.size(), [&](std::size_t begin, std::size_t end) {
    watch.throwIfCancelled();
    for (std::size_t i = begin; i < end; ++i) isReachable[i] = ofArea.canReach(points[i]) ? 1 : 0;
  });
  std::vector<Point> reachable;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (isReachable[i] != 0) reachable.push_back(points[i]);
  }

  SiteModel model = ofArea.forDemand(TiledArea(polygons, reachable, window, shortestRange(site)));
  std::vector<CellRun> unreachable;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (isReachable[i] == 0) unreachable.push_back(cellOf(points[i], needGrid(model)));
  }
  AttainableNeed attainable = findAttainableNeed(model, watch);
  return {std::move(model), std::move(attainable), CellSet(std::move(unreachable))};
}

}  // namespace stationlayout
