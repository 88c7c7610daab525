#include "paper/integer_plane.h"

#include <cmath>
#include <numbers>

namespace stationlayout::paper {
namespace {

constexpr double kMicrometre = 1e-6;
/// The share of a unit that `kTolerance` is.
constexpr double kSnap = kTolerance / kMicrometre;
/// Leaves room for sums of a few lengths.
constexpr double kMostUnits = 1e17;

Length unitsPerCell(const Box& box, double cellSize) {
  const double longest = std::max({box.width(), box.height(), cellSize});
  const double unit = std::max(kMicrometre, longest / kMostUnits);
  return std::max<Length>(1, static_cast<Length>(std::ceil(cellSize / unit - kSnap)));
}

bool runsAlongSide(Point a, Point b, const Box& box) {
  const auto bothAt = [](double first, double second, double side) {
    return std::abs(first - side) <= kMicrometre && std::abs(second - side) <= kMicrometre;
  };
  return bothAt(a.x, b.x, box.min.x) || bothAt(a.x, b.x, box.max.x) ||
         bothAt(a.y, b.y, box.min.y) || bothAt(a.y, b.y, box.max.y);
}

}  // namespace

std::optional<Point> findCornerCut(const Site& site) {
  const Box box = boundsOf(site.area);
  std::optional<Point> cut;
  for (const Polygon& polygon : site.area) {
    forEachEdge(polygon, [&](Point a, Point b) {
      if (!cut && !runsAlongSide(a, b, box)) cut = 0.5 * (a + b);
    });
  }
  return cut;
}

IntegerPlane::IntegerPlane(const Site& site, const Grid& grid)
    : shape_(site.shape),
      box_{grid.origin, boundsOf(site.area).max},
      cellSize_(unitsPerCell(box_, grid.cellSize)),
      unit_(grid.cellSize / static_cast<double>(cellSize_)),
      area_{{0, std::max<Length>(1, roundUp(box_.width()))},
            {0, std::max<Length>(1, roundUp(box_.height()))}},
      range_(roundDown(halfSide(site.types.front().range))) {
  // A station keeps its candidate's own coordinates, which may be half a unit from its spot.
  if (site.candidates &&
      !std::ranges::all_of(*site.candidates, [&](Point point) { return isExact(point); })) {
    --range_;
  }
  range_ = std::max<Length>(range_, 1);
}

LegalRows IntegerPlane::legalRows(const SiteRaster& raster, Watch& watch) const {
  const auto stretchesOf = [&](std::span<const CellRun> runs) {
    std::vector<Interval> stretches;
    for (const CellRun& run : runs) {
      const Interval stretch = common({run.begin * cellSize_, run.end * cellSize_}, area_.x);
      if (sizeOf(stretch) > 0) stretches.push_back(stretch);
    }
    return stretches;
  };
  LegalRows ground{area_, cellSize_};
  for (CellIndex row = 0; row * cellSize_ < area_.y.end; ++row) {
    watch.throwIfCancelled();
    // Unlike `LegalGround::cells`, this keeps the cells that the border cuts.
    ground.rows.push_back(inExactlyOne(stretchesOf(raster.touched.row(row)),
                                       stretchesOf(raster.legal.front().keepOut.row(row))));
  }
  return ground;
}

Spot IntegerPlane::spotOf(Point point) const {
  const Point offset = box_.nearestTo(point) - box_.min;
  return {std::llround(offset.x / unit_), std::llround(offset.y / unit_)};
}

Rect IntegerPlane::squareOf(const ExistingStation& station) const {
  const Box square = Box::around(station.position - box_.min, halfSide(station.range));
  return {{roundUp(square.min.x), roundDown(square.max.x)},
          {roundUp(square.min.y), roundDown(square.max.y)}};
}

Point IntegerPlane::toMetres(Spot spot) const {
  return box_.nearestTo(box_.min + Point{toMetres(spot.x), toMetres(spot.y)});
}

Length IntegerPlane::roundDown(double metres) const {
  return static_cast<Length>(
      std::floor(std::clamp(metres / unit_ + kSnap, -kMostUnits, kMostUnits)));
}

double IntegerPlane::halfSide(double range) const {
  return shape_ == Shape::circle ? range / std::numbers::sqrt2 : range;
}

bool IntegerPlane::isExact(Point point) const {
  const Point offset = point - box_.min;
  return roundDown(offset.x) == roundUp(offset.x) && roundDown(offset.y) == roundUp(offset.y);
}

}  // namespace stationlayout::paper
