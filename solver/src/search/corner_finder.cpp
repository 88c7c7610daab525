#include "search/corner_finder.h"

#include <array>
#include <optional>

namespace stationlayout::search {
namespace {

/// In ranges. Corners just out of reach are those of the small gaps that a move may close.
constexpr double kSight = 1.05;
/// The work grows with their cube, and a cluster of existing stations may hold hundreds.
constexpr std::size_t kMostNeighbours = 32;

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

}  // namespace

std::span<const Point> CornerFinder::cornersOf(const SearchState& state, int member) {
  const Reach own = problem_->reachOf(state.members()[member].station);
  const Reach sight{own.centre, kSight * own.range};
  gatherNeighbours(state, member, sight);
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

void CornerFinder::gatherNeighbours(const SearchState& state, int member, const Reach& sight) {
  const Box seen = Box::around(sight.centre, sight.range);
  neighbours_.clear();
  problem_->model.existing.appendNear(seen, neighbours_);
  region_->fixed.appendNear(seen, neighbours_);
  state.memberIndex().forEachIn(seen.grown(longestRange(problem_->site)), [&](int other, Point) {
    if (other != member) neighbours_.push_back(problem_->reachOf(state.members()[other].station));
  });
  std::erase_if(neighbours_, [&](const Reach& reach) {
    const double touching = sight.range + reach.range;
    return squaredLength(reach.centre - sight.centre) >= touching * touching;
  });
}

/// The two stations whose outlines make the corner do not count.
bool CornerFinder::lacksStation(Point corner) const {
  int reaching = 0;
  for (const Reach& reach : neighbours_) {
    const double inner = reach.range - kTolerance;
    reaching += squaredLength(corner - reach.centre) < inner * inner ? 1 : 0;
  }
  return reaching < problem_->site.redundancy && reaching < problem_->need.at(corner) &&
         problem_->model.area.outline().encloses(corner);
}

}  // namespace stationlayout::search
