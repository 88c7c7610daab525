#include "bounds/lower_bound.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace stationlayout::bounds {
namespace {

constexpr double kSlack = 10 * kTolerance;

double zoneArea(Shape shape, double range) {
  return (shape == Shape::circle ? std::numbers::pi : 4) * range * range;
}

int areaBound(const Problem& problem, double range) {
  const Site& site = problem.site;
  const double cell = problem.waivedGrid.cellSize;
  double required = areaOf(site.area) - cell * cell * problem.waived.cellCount();
  for (const ExistingStation& station : site.existing) {
    required -= zoneArea(site.shape, station.range + kSlack);
  }
  return ceilToCell(required / zoneArea(site.shape, range) - 1e-6);
}

bool isRequired(const Problem& problem, Point p) {
  bool inside = false;
  for (const Polygon& polygon : problem.site.area) {
    forEachEdge(polygon, [&](Point a, Point b) {
      if ((a.y > p.y) == (b.y > p.y)) return;
      if (p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)) inside = !inside;
    });
  }
  const Point cell = problem.waivedGrid.toCells(p);
  return inside && !problem.waived.contains(floorToCell(cell.x), floorToCell(cell.y)) &&
         std::ranges::none_of(problem.site.existing, [&](const ExistingStation& station) {
           return length(problem.site.shape, station.position - p) <= station.range + kSlack;
         });
}

/// No station reaches two points of a lattice that is wider than twice the range.
int packingBound(const Problem& problem, double range, Watch& watch) {
  const Box box = boundsOf(problem.site.area).grown(-kSlack);
  const double step = 2 * range + kSlack;
  const int columns = ceilToCell(box.width() / step);
  const int rows = ceilToCell(box.height() / step);
  if (1.0 * columns * rows > 1e6) return 0;
  int count = 0;
  for (int row = 0; row < rows && !watch.shouldStop(); ++row) {
    for (int column = 0; column < columns; ++column) {
      count += isRequired(problem, box.min + step * Point{1.0 * column, 1.0 * row}) ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

int lowerBound(const Problem& problem, int /*knownCount*/, Effort /*effort*/, Watch& watch) {
  const double range = problem.site.types.front().range + kSlack;
  return std::max(areaBound(problem, range), packingBound(problem, range, watch));
}

}  // namespace stationlayout::bounds
