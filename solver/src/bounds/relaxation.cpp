#include "bounds/relaxation.h"

#include <map>
#include <unordered_set>
#include <utility>

#include "bounds/patch.h"
#include "model/demand_model.h"
#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

/// More single points than this many for each cell of the lattice are pooled, or thinned out.
constexpr double kPointsPerCell = 2;

using Cells = std::map<std::pair<CellIndex, CellIndex>, double>;

/// How many squares of the shortest range the site takes up.
double squaresOf(const Site& site) {
  const double range = shortestRange(site);
  return (areaOf(site.area) + (site.allowed ? range * perimeterOf(site.area) : 0)) / range / range +
         1;
}

/// Each box of positions has a run for each strip in its range.
double stepsFor(const Site& site, Fineness fineness) {
  const double squares = squaresOf(site);
  const double steps = site.candidates ? std::min(std::sqrt(fineness.runs / 8 / squares),
                                                  fineness.runs / (site.candidates->size() + 1))
                                       : std::cbrt(fineness.runs / 2 / squares / site.types.size());
  return std::floor(std::clamp<double>(steps, 2, fineness.steps));
}

Grid latticeOf(const SiteModel& model, double steps) {
  return {model.raster.grid.origin, shortestRange(model.site) / steps};
}

/// Every safe position of the type lies in one of them.
std::vector<Box> boxesOfPositions(const SiteModel& model, std::size_t type, double steps,
                                  Watch& watch) {
  const Site& site = model.site;
  std::vector<Box> boxes;
  if (site.candidates) {
    for (const std::size_t index : model.raster.legal[type].candidates)
      boxes.push_back(Box::around((*site.candidates)[index], 0));
    return boxes;
  }
  const Grid lattice{model.raster.grid.origin, site.types[type].range / steps};
  std::vector<CellRun> runs;
  const CellSet safe = possiblySafeCells(site, model.raster, watch, type);
  for (const CellRun& run : safe.runs())
    appendCells(interiorInCells(model.raster.grid.boxOf(run), lattice), runs);
  normalise(runs);
  for (const auto [row, begin, end] : runs) {
    for (CellIndex column = begin; column < end; ++column)
      boxes.push_back(lattice.boxOf({row, column, column + 1}));
  }
  return boxes;
}

/// Each target stands for the square about it whose half side is `spread`.
LinearProgram programFor(const SiteModel& model, std::vector<Target> points, double spread,
                         double steps, Watch& watch) {
  const Site& site = model.site;
  const double strips = std::clamp(std::sqrt(points.size() / squaresOf(site)), 1.0, steps);
  const Targets targets(std::move(points), shortestRange(site) / strips, model.coverage.metric());
  LinearProgram program{.weights = targets.weights()};
  for (const Target& target : targets.all()) program.needs.push_back(target.need);

  for (std::size_t type = 0; type < site.types.size(); ++type) {
    const std::vector<Box> boxes = boxesOfPositions(model, type, steps, watch);
    std::vector<Column> columns(boxes.size());
    parallelBatches(boxes.size(), [&](std::size_t begin, std::size_t end) {
      watch.throwIfCancelled();
      for (std::size_t i = begin; i < end; ++i) {
        columns[i] = {targets.within(site.types[type].range + kSlack, boxes[i].grown(spread)),
                      site.types[type].cost, site.candidates ? 1 : site.redundancy};
      }
    });
    // Two candidates with the same targets may both be of use.
    if (!site.candidates) {
      std::ranges::sort(columns, {}, &Column::runs);
      columns.erase(std::ranges::unique(columns, {}, &Column::runs).begin(), columns.end());
    }
    for (Column& column : columns) {
      if (!column.runs.empty()) program.columns.push_back(std::move(column));
    }
  }
  return program;
}

/// Appends the lattice's points in a tile of ground, and points along its edges.
void appendSamples(const TiledArea& area, const Piece& tile, const Grid& lattice,
                   std::vector<Point>& points) {
  const Box cells{lattice.toCells(tile.box.min), lattice.toCells(tile.box.max)};
  for (CellIndex row = ceilToCell(cells.min.y); row <= cells.max.y; ++row) {
    for (CellIndex column = ceilToCell(cells.min.x); column <= cells.max.x; ++column) {
      const Point point = lattice.toMetres({1.0 * column, 1.0 * row});
      if (tile.edges.empty() || area.outline().encloses(point)) points.push_back(point);
    }
  }
  for (const auto& [from, to] : tile.edges) {
    const int parts = 1 + floorToCell(length(to - from) / lattice.cellSize);
    for (int part = 0; part < parts; ++part)
      points.push_back(from + 1.0 * part / parts * (to - from));
  }
}

/// Keeps the first point in each cell.
void thinOut(std::vector<Point>& points, const Grid& grid) {
  std::unordered_set<std::int64_t> taken;
  std::erase_if(points, [&](Point point) {
    const CellRun cell = cellOf(point, grid);
    return !taken.insert((std::int64_t{cell.row} << 32) + cell.begin).second;
  });
}

/// Appends the points of the area that lie just clear of the waived cells, at the ends of their
/// runs. Few positions reach them, and a lattice passes them by.
void appendRimOfWaived(const SiteModel& model, const Problem& problem, double spacing,
                       std::vector<Point>& points) {
  std::vector<Point> rim;
  for (const CellRun& run : problem.waived.runs()) {
    const Box box = problem.waivedGrid.boxOf(run).grown(2 * kSlack);
    rim.insert(rim.end(), {box.min, box.max, {box.min.x, box.max.y}, {box.max.x, box.min.y}});
  }
  const LeastNeed needs(problem);
  std::erase_if(rim, [&](Point point) { return needs.at(point) == 0; });
  thinOut(rim, {problem.waivedGrid.origin, spacing});
  for (const Point point : rim) {
    if (model.area.bounds().contains(point) && model.area.outline().encloses(point))
      points.push_back(point);
  }
}

/// Adds the area that the ring has in each cell, times `density`.
void addRing(const Ring& ring, double density, const Grid& lattice, Cells& cells) {
  if (ring.size() < 3) return;
  Box box;
  for (const Point vertex : ring) box.include(vertex);
  if (const std::optional<Cut> cut = cutAlongGrid(box, lattice)) {
    for (const bool above : {false, true})
      addRing(clip(ring, cut->axis, cut->at, above), density, lattice, cells);
    return;
  }
  const CellRun cell = cellOf(box.centre(), lattice);
  cells[{cell.row, cell.begin}] += density * signedAreaOf(ring);
}

/// Leaves out what lies outside `window`.
void addPolygon(const Polygon& polygon, double weight, const Box& window, const Grid& lattice,
                Cells& cells) {
  const double whole = areaOf(polygon);
  for (std::size_t i = 0; i < polygon.rings.size() && whole > 0; ++i) {
    Ring ring = polygon.rings[i];
    const double density = ((i == 0) == (signedAreaOf(ring) > 0) ? 1 : -1) * weight / whole;
    for (const auto axis : {&Point::x, &Point::y})
      ring = clip(clip(ring, axis, window.min.*axis, true), axis, window.max.*axis, false);
    addRing(ring, density, lattice, cells);
  }
}

}  // namespace

Fineness finenessFor(Effort effort) {
  if (effort == Effort::fast) return {24, 6e5, 160};
  if (effort == Effort::balanced) return {40, 2e6, 320};
  return {64, 8e6, 1000};
}

int roundsFor(const Incidence& incidence, Effort effort) {
  // A small one can afford more rounds, and a whole station may hang on the last hundredth.
  const Fineness fineness = finenessFor(effort);
  const double spare = fineness.runs / (incidence.entries() + 1);
  return static_cast<int>(fineness.rounds * std::clamp(spare, 0.25, 8.0));
}

LinearProgram relaxCover(const SiteModel& model, const LeastNeed& needs, Fineness fineness,
                         Watch& watch) {
  const double steps = stepsFor(model.site, fineness);
  const Grid lattice = latticeOf(model, steps);
  const std::vector<Piece>& tiles = model.area.tiles();
  std::vector<std::vector<Point>> ofTile(tiles.size() + 1);
  parallelFor(tiles.size(), [&](std::size_t i) {
    watch.throwIfCancelled();
    ofTile[i] = tiles[i].points;
    if (ofTile[i].empty()) appendSamples(model.area, tiles[i], lattice, ofTile[i]);
    if (ofTile[i].size() > kPointsPerCell * (steps + 1) * (steps + 1)) thinOut(ofTile[i], lattice);
  });
  appendRimOfWaived(model, needs.problem(), lattice.cellSize / 4, ofTile.back());

  std::vector<Target> targets;
  for (const std::vector<Point>& points : ofTile) {
    for (const Point point : points) {
      if (const int need = needs.at(point); need > 0) targets.push_back({point, 1, need});
    }
  }
  return programFor(model, std::move(targets), 0, steps, watch);
}

RelaxedShare relaxShare(const SiteModel& model, Fineness fineness, Watch& watch) {
  const Site& site = model.site;
  const double steps = stepsFor(site, fineness);
  const Grid lattice = latticeOf(model, steps);
  const Box window = windowOf(model);
  const bool poolsPoints = site.demand.size() > kPointsPerCell * steps * steps * squaresOf(site);
  const double total = site.demand.empty() ? areaOf(site.area) : totalWeight(site);

  RelaxedShare relaxed;
  std::vector<Target> targets;
  Cells cells;
  for (std::size_t i = 0; site.demand.empty() && i < site.area.size(); ++i)
    addPolygon(site.area[i], areaOf(site.area[i]) / total, window, lattice, cells);
  const FixedStations existing(reachesOfExisting(site), window, longestRange(site));
  std::vector<Reach> near;
  for (const Demand& demand : site.demand) {
    watch.throwIfCancelled();
    const Box bounds = boundsOf(demand.place);
    const double share = demand.weight / total;
    const bool leavesWindow = !window.contains(bounds.min) || !window.contains(bounds.max);
    near.clear();
    if (leavesWindow) existing.appendNear(bounds.grown(kSlack), near);
    if (!near.empty()) {
      relaxed.given += share;
    } else if (!isPoint(demand)) {
      addPolygon(demand.place, share, window, lattice, cells);
    } else if (poolsPoints) {
      const CellRun cell = cellOf(pointOf(demand), lattice);
      cells[{cell.row, cell.begin}] += share;
    } else {
      targets.push_back({pointOf(demand), share});
    }
  }
  for (const auto& [cell, share] : cells)
    targets.push_back({lattice.toMetres({cell.second + 0.5, cell.first + 0.5}), share});

  const double spread = cells.empty() ? 0 : lattice.cellSize / 2;
  for (Target& target : targets) {
    const Box box = Box::around(target.point, spread);
    near.clear();
    existing.appendNear(box.grown(kSlack), near);
    target.need = site.redundancy - std::ranges::count_if(near, [&](const Reach& reach) {
                    return model.coverage.shortfall(reach, box) <= kSlack;
                  });
    if (target.need <= 0) relaxed.given += target.weight;
  }
  std::erase_if(targets,
                [](const Target& target) { return target.need <= 0 || target.weight <= 0; });
  relaxed.program = programFor(model, std::move(targets), spread, steps, watch);
  return relaxed;
}

}  // namespace stationlayout::bounds
