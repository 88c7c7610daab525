#include "search/corner_finder.h"

#include <array>
#include <optional>

namespace stationlayout::search {
namespace {

/// In ranges. Corners just out of reach are those of the small gaps that a move may close.
constexpr double kSight = 1.05;
/// The work grows with their cube, and a cluster of existing stations may hold hundreds.
constexpr std::size_t kMostNeighbours = 32;

std::optional<std::array<Point, 2>> crossingsOf(const Zone& a, const Zone& b) {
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

}  // namespace

std::span<const Point> CornerFinder::cornersOf(const Cover& cover, int member) {
  const Zone own = problem_->zoneOf(cover.members()[member].station);
  const Zone sight{own.centre, kSight * own.range};
  gatherNeighbours(cover, member, sight);
  if (neighbours_.size() > kMostNeighbours) return {};
  corners_.clear();
  for (std::size_t i = 0; i < neighbours_.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const auto crossings = crossingsOf(neighbours_[i], neighbours_[j]);
      if (!crossings) continue;
      for (const Point corner : *crossings) {
        if (isWithin(Shape::circle, corner - sight.centre, sight.range) && lacksStation(corner)) {
          corners_.push_back(corner);
        }
      }
    }
  }
  return corners_;
}

void CornerFinder::gatherNeighbours(const Cover& cover, int member, const Zone& sight) {
  const Box seen = Box::around(sight.centre, sight.range);
  neighbours_.clear();
  problem_->supply.existing.appendNear(seen, neighbours_);
  region_->fixed.appendNear(seen, neighbours_);
  cover.memberIndex().forEachIn(seen.grown(longestRange(problem_->site)), [&](int other, Point) {
    if (other != member) neighbours_.push_back(problem_->zoneOf(cover.members()[other].station));
  });
  std::erase_if(neighbours_, [&](const Zone& zone) {
    const double touching = sight.range + zone.range;
    return squaredLength(zone.centre - sight.centre) >= touching * touching;
  });
}

/// The two stations whose outlines make the corner do not count.
bool CornerFinder::lacksStation(Point corner) const {
  int reaching = 0;
  for (const Zone& zone : neighbours_) {
    const double inner = zone.range - kTolerance;
    reaching += squaredLength(corner - zone.centre) < inner * inner ? 1 : 0;
  }
  return reaching < problem_->site.redundancy && reaching < problem_->requirement.needAt(corner) &&
         problem_->supply.ground.outline().encloses(corner);
}

}  // namespace stationlayout::search
