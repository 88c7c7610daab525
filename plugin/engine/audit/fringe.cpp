#include "engine/audit/fringe.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/audit/patches.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {
namespace {

constexpr double kPrecision = 2e-4;
static_assert(kPrecision / 2 > 10 * kChordError);

/// The columns and rows that a box meets. Doubles, since a box may lie far off the raster.
Box cellsUnder(const Box& box, const Raster& raster) {
  const auto cellAt = [&](Point p) {
    return Point{std::floor((p.x - raster.origin.x) / raster.cellSize),
                 std::floor((p.y - raster.origin.y) / raster.cellSize)};
  };
  return {cellAt(box.low), cellAt(box.high)};
}

/// The first run that holds the cell or comes after it.
auto runFrom(const Raster& raster, double row, double column) {
  return std::ranges::partition_point(raster.runs, [&](const CellRun& run) {
    return run.row < row || (run.row == row && run.end <= column);
  });
}

Box boxOf(const CellRun& run, const Raster& raster) {
  const double size = raster.cellSize;
  return {plus(raster.origin, {size * run.begin, size * run.row}),
          plus(raster.origin, {size * run.end, size * (run.row + 1)})};
}

/// Whether `test` holds for the box of any run that meets `box`.
template <class Test>
bool anyRunIn(const Box& box, const Raster& raster, const Test& test) {
  const Box cells = cellsUnder(box, raster);
  auto run = runFrom(raster, cells.low.y, cells.low.x);
  while (run != raster.runs.end() && run->row <= cells.high.y) {
    if (run->end <= cells.low.x) {
      run = runFrom(raster, run->row, cells.low.x);
    } else if (run->begin > cells.high.x) {
      run = runFrom(raster, run->row + 1, cells.low.x);
    } else if (test(boxOf(*run++, raster))) {
      return true;
    }
  }
  return false;
}

bool fills(const Raster& raster, const Box& box) {
  const Box cells = cellsUnder(box, raster);
  auto run = runFrom(raster, cells.low.y, cells.low.x);
  for (int above = 0; cells.low.y + above <= cells.high.y; ++above) {
    const double row = cells.low.y + above;
    if (above > 0) run = runFrom(raster, row, cells.low.x);
    if (run == raster.runs.end() || run->row != row || run->begin > cells.low.x ||
        run->end <= cells.high.x) {
      return false;
    }
  }
  return true;
}

}  // namespace

Fringe::Fringe(std::vector<const Raster*> rasters, double range, Shape shape)
    : rasters_(std::move(rasters)),
      width_(kFringe * range),
      precision_(kPrecision * range),
      shape_(shape) {}

bool Fringe::hasCellWithin(double reach, Point p) const {
  const auto isNear = [&](const Box& run) { return distance(run, {p, p}, shape_) <= reach; };
  return reach >= 0 && std::ranges::any_of(rasters_, [&](const Raster* raster) {
           return anyRunIn(Box::around(p, reach), *raster, isNear);
         });
}

bool Fringe::holds(const Polygon& polygon, const Tasks& tasks) const {
  return holdsPartIn(boxOf(polygon), geos::Prepared(geos::from(polygon)), tasks);
}

/// Halves the box until it lies wholly in the fringe or off the polygon, or is small enough to
/// prove that a point of the polygon lies outside the fringe.
bool Fringe::holdsPartIn(const Box& box, const geos::Prepared& polygon, const Tasks& tasks) const {
  const Point centre = box.centre();
  const double radius = distance(centre, box.high, shape_);
  if (hasCellWithin(width_ + precision_ - radius, centre)) return true;
  if (std::ranges::any_of(rasters_, [&](const Raster* raster) { return fills(*raster, box); })) {
    return true;
  }
  if (!polygon.meets(geos::from(box))) return true;
  if (radius <= precision_ / 4) return false;
  if (radius > width_) tasks.checkpoint();
  Box first = box;
  Box second = box;
  if (box.size().x > box.size().y) {
    first.high.x = second.low.x = centre.x;
  } else {
    first.high.y = second.low.y = centre.y;
  }
  return holdsPartIn(first, polygon, tasks) && holdsPartIn(second, polygon, tasks);
}

bool Fringe::meetsCells(const Polygon& polygon) const {
  const geos::Prepared prepared(geos::from(polygon));
  const auto meets = [&](const Box& run) { return prepared.meets(geos::from(run)); };
  return std::ranges::any_of(rasters_, [&](const Raster* raster) {
    return anyRunIn(engine::boxOf(polygon), *raster, meets);
  });
}

}  // namespace stationlayout::engine
