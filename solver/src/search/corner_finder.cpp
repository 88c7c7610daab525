#include "search/corner_finder.h"

namespace stationlayout::search {
namespace {

/// In ranges. Corners just out of reach are those of the small gaps that a move may close.
/// Against 249.75 stations ("Tuning" in docs/search.md), 1 gave 250.5.
constexpr double kWidening = 1.05;
/// The work grows with their cube, and a cluster of existing stations may hold hundreds.
constexpr std::size_t kMostNeighbours = 32;

}  // namespace

std::span<const Point> CornerFinder::cornersOf(const SearchState& state, int member) {
  const Reach own = problem_->reachOf(state.members()[member].station);
  const Reach widened{own.centre, kWidening * own.range};
  gatherNeighbours(state, member, widened);
  if (neighbours_.size() > kMostNeighbours) return {};
  corners_.clear();
  crossings_.clear();
  problem_->coverage().findCrossings(neighbours_, widened, crossings_);
  for (const Crossing& crossing : crossings_) {
    if (lacksStation(crossing)) corners_.push_back(crossing.point);
  }
  return corners_;
}

void CornerFinder::gatherNeighbours(const SearchState& state, int member, const Reach& widened) {
  const Box seen = Box::around(widened.centre, widened.range);
  neighbours_.clear();
  problem_->model.existing.appendNear(seen, neighbours_);
  region_->fixed.appendNear(seen, neighbours_);
  state.memberIndex().forEachIn(seen.grown(longestRange(problem_->site)), [&](int other, Point) {
    if (other != member) neighbours_.push_back(problem_->reachOf(state.members()[other].station));
  });
  std::erase_if(neighbours_, [&](const Reach& reach) {
    const double touching = widened.range + reach.range;
    return problem_->metric().squaredLength(reach.centre - widened.centre) >= touching * touching;
  });
}

bool CornerFinder::lacksStation(const Crossing& crossing) const {
  return crossing.depth < problem_->site.redundancy &&
         crossing.depth < problem_->need().at(crossing.point) &&
         problem_->model.area.outline().encloses(crossing.point);
}

}  // namespace stationlayout::search
