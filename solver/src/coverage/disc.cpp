#include "coverage/disc.h"

#include <array>
#include <numbers>
#include <optional>

namespace stationlayout {
namespace {

std::optional<std::array<Point, 2>> crossingsOf(const Reach& a, const Reach& b) {
  const Point way = b.centre - a.centre;
  const double apart = squaredLength(way);
  if (apart >= (a.range + b.range) * (a.range + b.range) ||
      apart <= (a.range - b.range) * (a.range - b.range)) {
    return {};
  }
  // Both as shares of `way`.
  const double along = 0.5 + (a.range * a.range - b.range * b.range) / (2 * apart);
  const double across = std::sqrt(std::max(0.0, a.range * a.range / apart - along * along));
  const Point middle = a.centre + along * way;
  const Point aside = across * Point{-way.y, way.x};
  return std::array{middle + aside, middle - aside};
}

/// The tolerance leaves out the two discs whose outlines cross at the point.
int depthAt(Point point, std::span<const Reach> reaches) {
  int depth = 0;
  for (const Reach& reach : reaches) {
    const double inner = reach.range - kTolerance;
    depth += squaredLength(point - reach.centre) < inner * inner ? 1 : 0;
  }
  return depth;
}

}  // namespace

Disc::Disc()
    : WithinRange({.metric = kMetric,
                   .unitArea = std::numbers::pi,
                   .unitAreaInLattice = 2.6,
                   .reserve = 0.002,
                   .liesInDisc = true,
                   .findsCrossings = true}) {}

void Disc::aimAt(Point target, double range, std::span<Point> positions) const {
  for (Point& position : positions) {
    const Point offset = position - target;
    position = target + range / std::max(length(offset), range) * offset;
  }
}

std::vector<Lattice> Disc::lattices(const Box& bounds, Point /*along*/, double range) const {
  std::vector<Lattice> lattices;
  const double width = bounds.width();
  const auto add = [&](CellIndex halfSteps) {
    const double half = width / halfSteps;
    if (half >= range) return;
    const double inset = std::sqrt(range * range - half * half);
    lattices.push_back(Lattice::spanning(bounds, 2 * half, -half, inset, range + inset));
  };
  const CellIndex regular = floorToCell(width / (std::sqrt(0.75) * range));
  for (CellIndex steps = std::max(1, regular - 2); steps <= regular + 4; ++steps) add(steps);
  // A single row, for a strip.
  const double halfHeight = bounds.height() / 2;
  if (halfHeight < 0.9 * range) {
    add(2 * ceilToCell(width / (2 * std::sqrt(range * range - halfHeight * halfHeight)) + 1e-9));
  }
  return lattices;
}

void Disc::findCrossings(std::span<const Reach> reaches, const Reach& within,
                         std::vector<Crossing>& crossings) const {
  for (std::size_t i = 0; i < reaches.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const auto points = crossingsOf(reaches[i], reaches[j]);
      if (!points) continue;
      for (const Point point : *points) {
        if (holds(within, point)) crossings.push_back({point, depthAt(point, reaches)});
      }
    }
  }
}

/// A disc keeps all the ground that is nearer to its new centre than to its old one.
bool Disc::mayLose(Point from, Point to, const Box& box) const {
  const Point way = to - from;
  const Point rearmost =
      Point{way.x > 0 ? box.min.x : box.max.x, way.y > 0 ? box.min.y : box.max.y} - from -
      0.5 * way;
  return rearmost.x * way.x + rearmost.y * way.y <= 0;
}

}  // namespace stationlayout
