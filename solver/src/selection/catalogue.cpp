#include "selection/catalogue.h"

#include <map>
#include <set>
#include <utility>

#include "incidence/overlay.h"
#include "incidence/targets.h"
#include "model/demand_model.h"
#include "run/parallel.h"

namespace stationlayout::selection {
namespace {

/// About the most entries that free placement is given.
constexpr double kEntriesOnGround = 1e7;
/// More points than this are pooled in cells, of which this many span the shortest range.
constexpr std::size_t kMostSinglePoints = 20'000;
constexpr double kPoolsPerRange = 8;

std::vector<Station> stationsOnCandidates(const Site& site, const SiteRaster& raster) {
  std::vector<Station> stations;
  for (std::size_t type = 0; type < site.types.size(); ++type) {
    for (const std::size_t index : raster.legal[type].candidates)
      stations.push_back({(*site.candidates)[index], type, index});
  }
  return stations;
}

/// Leaves out what needs no new station, and adds it to `given`.
std::vector<Target> targetsOf(const SiteModel& model, double& given) {
  const bool countsExisting = !hasCapacity(model.site);
  std::vector<Target> targets;
  for (const Demand& demand : model.site.demand) {
    const Point point = pointOf(demand);
    if (countsExisting && model.existing.countReaching(model.coverage, point, kTolerance / 4) > 0) {
      given += demand.weight;
    } else if (demand.weight > 0) {
      targets.push_back({point, demand.weight});
    }
  }
  return targets;
}

std::vector<Reach> reachesOf(const SiteModel& model, std::span<const Station> stations) {
  std::vector<Reach> reaches;
  for (const Station& station : stations) reaches.push_back(model.reachOf(station));
  if (hasCapacity(model.site))
    std::ranges::copy(reachesOfExisting(model.site), std::back_inserter(reaches));
  for (Reach& reach : reaches) reach.range += kTolerance / 4;
  return reaches;
}

Targets indexOf(const SiteModel& model, std::vector<Target> targets) {
  return {std::move(targets), shortestRange(model.site) / 8, model.coverage.metric()};
}

Incidence incidenceAmong(const SiteModel& model, std::span<const Reach> reaches,
                         const Targets& targets, Watch& watch) {
  Lists reached(reaches.size());
  parallelBatches(reaches.size(), [&](std::size_t begin, std::size_t end) {
    watch.throwIfCancelled();
    for (std::size_t i = begin; i < end; ++i) {
      reached[i] = listOf(targets.within(reaches[i].range, Box::around(reaches[i].centre, 0)));
      std::erase_if(reached[i], [&](int index) {
        const Target& target = targets.all()[index];
        return !model.coverage.holdsAll(reaches[i], Box::around(target.point, target.spread));
      });
    }
  });
  Incidence incidence = incidenceOf(std::move(reached), targets.weights());
  mergeTwins(incidence);
  return incidence;
}

double countWithin(const Targets& targets, double range, Point centre) {
  double count = 0;
  for (const auto [begin, end] : targets.within(range, Box::around(centre, 0)))
    count += end - begin;
  return count;
}

/// Joins the points of each cell that one legal position reaches all of.
std::vector<Target> pooled(const SiteModel& model, const std::vector<Target>& points) {
  const Grid grid{model.raster.grid.origin, shortestRange(model.site) / kPoolsPerRange};
  std::map<std::pair<CellIndex, CellIndex>, std::vector<Target>> ofCell;
  for (const Target& target : points) {
    const CellRun cell = cellOf(target.point, grid);
    ofCell[{cell.row, cell.begin}].push_back(target);
  }
  const Positions& positions = model.positions[model.typesByCost.front()];
  std::vector<Target> pools;
  for (const auto& [cell, inCell] : ofCell) {
    Box box;
    Target pool{.weight = 0};
    for (const Target& target : inCell) {
      box.include(target.point);
      pool.weight += target.weight;
    }
    pool.point = box.centre();
    pool.spread = std::max(box.width(), box.height()) / 2;
    if (positions.anyWithin(pool.point, shortestRange(model.site) - grid.cellSize)) {
      pools.push_back(pool);
    } else {
      pools.insert(pools.end(), inCell.begin(), inCell.end());
    }
  }
  return pools;
}

/// On open ground, any reach can be pushed until two of its points lie on its outline. So these
/// positions and the points themselves hold an optimum.
std::vector<Point> positionsOnPairs(const Targets& targets, Shape shape, double range) {
  std::vector<Point> positions;
  for (const Target& first : targets.all()) {
    positions.push_back(first.point);
    for (const int index : listOf(targets.within(2 * range, Box::around(first.point, 0)))) {
      const Point second = targets.all()[index].point;
      const Point half = 0.5 * (second - first.point);
      if (shape == Shape::square) {
        positions.push_back({first.point.x + range, second.y + range});
      } else if (squaredLength(half) > 0) {
        const double aside = std::sqrt(std::max(0.0, range * range / squaredLength(half) - 1));
        positions.push_back(first.point + half + aside * Point{-half.y, half.x});
      }
    }
  }
  return positions;
}

/// The middles of the cells that hold a target, and of their neighbours.
std::vector<Point> positionsOnLattice(const Targets& targets, const Grid& lattice) {
  std::set<std::pair<CellIndex, CellIndex>> cells;
  for (const Target& target : targets.all()) {
    const CellRun cell = cellOf(target.point, lattice);
    for (int i = 0; i < 9; ++i) cells.emplace(cell.row + i / 3 - 1, cell.begin + i % 3 - 1);
  }
  std::vector<Point> positions;
  positions.reserve(cells.size());
  for (const auto& [row, column] : cells)
    positions.push_back(lattice.toMetres({column + 0.5, row + 0.5}));
  return positions;
}

std::vector<Point> likelyPositions(const SiteModel& model, const Targets& targets, double range) {
  const double affordable = kEntriesOnGround / model.site.types.size();
  double onPairs = 0;
  for (const Target& target : targets.all()) {
    if (onPairs > affordable) break;
    onPairs +=
        countWithin(targets, 2 * range, target.point) * countWithin(targets, range, target.point);
  }
  if (onPairs <= affordable) return positionsOnPairs(targets, model.site.shape, range);
  const double steps =
      std::sqrt(affordable / targets.all().size() / model.coverage.traits().unitArea);
  return positionsOnLattice(targets,
                            {model.raster.grid.origin, range / std::clamp(steps, 3.0, 12.0)});
}

}  // namespace

std::optional<Catalogue> catalogueOfCandidates(const SiteModel& model, double mostEntries,
                                               Watch& watch) {
  Catalogue catalogue{.stations = stationsOnCandidates(model.site, model.raster),
                      .total = totalWeight(model.site)};
  const Targets targets = indexOf(model, targetsOf(model, catalogue.given));
  const std::vector<Reach> reaches = reachesOf(model, catalogue.stations);
  double entries = 0;
  for (const Reach& reach : reaches) {
    entries += countWithin(targets, reach.range, reach.centre);
    if (entries > mostEntries) return {};
  }
  catalogue.incidence = incidenceAmong(model, reaches, targets, watch);
  return catalogue;
}

Catalogue catalogueOfGround(const SiteModel& model, std::span<const Station> known, Watch& watch) {
  const Site& site = model.site;
  Catalogue catalogue{.stations = {known.begin(), known.end()}, .total = totalWeight(site)};
  std::vector<Target> points = targetsOf(model, catalogue.given);
  const Targets targets =
      indexOf(model, points.size() > kMostSinglePoints ? pooled(model, points) : std::move(points));
  const auto offer = [&](Point position, std::size_t type) {
    watch.throwIfCancelled();
    const auto legal = model.positions[type].nearest(position, site.types[type].range + kTolerance);
    if (legal) catalogue.stations.push_back({legal->nearestTo(position), type});
  };
  for (std::size_t type = 0; type < site.types.size(); ++type) {
    for (const Point position : likelyPositions(model, targets, site.types[type].range))
      offer(position, type);
  }
  // A target far from legal ground may have been missed.
  std::vector<Reach> reaches = reachesOf(model, catalogue.stations);
  reaches.resize(catalogue.stations.size());
  std::vector<bool> isReached(targets.all().size());
  for (const Reach& reach : reaches) {
    for (const int index : listOf(targets.within(reach.range, Box::around(reach.centre, 0)))) {
      const Target& target = targets.all()[index];
      if (!isReached[index])
        isReached[index] = model.coverage.holdsAll(reach, Box::around(target.point, target.spread));
    }
  }
  for (std::size_t index = 0; index < isReached.size(); ++index) {
    for (std::size_t type = 0; type < site.types.size() && !isReached[index]; ++type)
      offer(targets.all()[index].point, type);
  }
  catalogue.incidence = incidenceAmong(model, reachesOf(model, catalogue.stations), targets, watch);
  return catalogue;
}

Catalogue catalogueOfServiceAreas(const Site& site, const SiteRaster& raster, Watch& watch) {
  Catalogue catalogue{
      .stations = stationsOnCandidates(site, raster),
      .incidence = overlayServiceAreas(site, raster.legal.front().candidates, watch),
      .total = site.demand.empty() ? areaOf(site.area) : totalWeight(site)};
  mergeTwins(catalogue.incidence);
  return catalogue;
}

}  // namespace stationlayout::selection
