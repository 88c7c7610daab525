#include "bounds/packing.h"

#include <algorithm>

namespace stationlayout::bounds {
namespace {

constexpr int kLatticeSteps = 8;
constexpr double kStepsAlongEdge = 64;

std::int64_t keyOf(CellIndex column, CellIndex row) {
  return column + row * (std::int64_t{1} << 32);
}

void sweepLattice(Packing& packing, const CellSet& points, const Grid& lattice, Watch& watch) {
  for (const CellRun& run : points.runs()) {
    watch.throwIfCancelled();
    for (CellIndex column = run.begin; column < run.end;) {
      const double barred = packing.offer(lattice.toMetres({1.0 * column, 1.0 * run.row}));
      column += floorToCell(barred / lattice.cellSize) + 1;
    }
  }
}

void walkOutline(Packing& packing, const Patch& patch, Watch& watch) {
  for (const Polygon& polygon : patch.polygons) {
    forEachEdge(polygon, [&](Point from, Point to) {
      watch.throwIfCancelled();
      packing.walk(from, to);
    });
  }
}

}  // namespace

double Packing::offer(Point point) {
  const double spacing = 2 * patch_.range;
  const Point cell = Grid{patch_.box.min, spacing + kSlack}.toCells(point);
  const CellIndex column = floorToCell(cell.x);
  const CellIndex row = floorToCell(cell.y);
  double nearest = kInfinity;
  for (int i = 0; i < 9; ++i) {
    const auto [begin, end] = picked_.equal_range(keyOf(column + i % 3 - 1, row + i / 3 - 1));
    for (auto other = begin; other != end; ++other) {
      nearest = std::min(nearest, patch_.traits.metric.length(other->second - point));
    }
  }
  if (nearest <= spacing) return spacing - nearest;
  const int need = needs_.at(point);
  if (need == 0) return 0;
  picked_.emplace(keyOf(column, row), point);
  stations_ += need;
  return spacing;
}

void Packing::walk(Point from, Point to) {
  const double span = patch_.traits.metric.length(to - from);
  for (double along = 0; along < span;) {
    const double barred = offer(from + along / span * (to - from));
    along += std::max(barred + kTolerance, patch_.range / kStepsAlongEdge);
  }
  offer(to);
}

int packingBound(const Patch& patch, const LeastNeed& needs, Watch& watch) {
  const Grid lattice = latticeOver(patch, kLatticeSteps);
  const CellSet points = pointsInside(patch, lattice);

  Packing latticeFirst(patch, needs);
  sweepLattice(latticeFirst, points, lattice, watch);
  walkOutline(latticeFirst, patch, watch);

  Packing outlineFirst(patch, needs);
  walkOutline(outlineFirst, patch, watch);
  sweepLattice(outlineFirst, points, lattice, watch);

  return std::max(latticeFirst.stations(), outlineFirst.stations());
}

}  // namespace stationlayout::bounds
