#include "model/flaw_finder.h"

namespace stationlayout {
namespace {

/// A point is as good as the deepest one if none is deeper by more than this factor. Against 249.75
/// stations ("Tuning" in docs/search.md), 1.02 gave 250.25 and 3 gave 250.
constexpr double kDeepEnough = 1.2;

bool isNegligible(const Box& box) { return std::max(box.width(), box.height()) < kTolerance / 4; }

}  // namespace

std::optional<Point> FlawFinder::deepestGap(const Piece& tile, std::span<const Reach> reaches) {
  cap_.reset();
  return find(tile, reaches);
}

std::optional<Point> FlawFinder::deepestOverlap(const Piece& tile, std::span<const Reach> reaches,
                                                int cap) {
  cap_ = cap;
  return find(tile, reaches);
}

std::optional<Point> FlawFinder::find(const Piece& tile, std::span<const Reach> reaches) {
  reaches_.assign(reaches.begin(), reaches.end());
  if (metres_.size() < reaches.size()) metres_.resize(reaches.size());
  deepest_.reset();
  depth_ = 0;
  const Slice all{0, reaches.size()};
  if (!tile.points.empty()) {
    searchPoints(tile.points, all);
  } else if (coverage_->traits().isBox) {
    searchBoxes(tile, all);
  } else if (cap_) {
    searchOverlap(tile, all);
  } else {
    searchGap(tile, all);
  }
  return deepest_;
}

/// Valid until the next call.
std::span<const double> FlawFinder::shortfalls(Goal goal, const Box& box, Slice reaches) {
  const std::span<const Reach> asked(reaches_.data() + reaches.begin, reaches.end - reaches.begin);
  const std::span<double> metres(metres_.data(), asked.size());
  if (goal == Goal::hold) {
    coverage_->shortOfHolding(asked, box, metres);
  } else {
    coverage_->shortOfMeeting(asked, box, metres);
  }
  return metres;
}

/// The `rank`th least shortfall, counted from 1. It is infinite if there are too few reaches.
Shortfall FlawFinder::ranked(int rank, Goal goal, const Box& box, Slice reaches) {
  const std::span<const double> metres = shortfalls(goal, box, reaches);
  if (std::ssize(metres) < rank) return {kInfinity, reaches.end};
  ranking_.clear();
  for (std::size_t i = 0; i < metres.size(); ++i)
    ranking_.push_back({metres[i], reaches.begin + i});
  std::ranges::nth_element(ranking_, ranking_.begin() + rank - 1, {},
                           [](const Shortfall& s) { return std::pair(s.metres, s.reach); });
  return ranking_[rank - 1];
}

inline Shortfall FlawFinder::rankedToHold(int rank, const Box& box, Slice reaches) {
  if (rank > 1) return ranked(rank, Goal::hold, box, reaches);
  const Shortfall least = coverage_->leastShortOfHolding(
      {reaches_.data() + reaches.begin, reaches.end - reaches.begin}, box);
  return {least.metres, reaches.begin + least.reach};
}

/// Pushes the reaches that come within `shortfall` of `box`.
FlawFinder::Slice FlawFinder::within(double shortfall, const Box& box, Slice reaches) {
  const std::size_t begin = reaches_.size();
  const std::span<const double> metres = shortfalls(Goal::meet, box, reaches);
  for (std::size_t i = 0; i < metres.size(); ++i) {
    if (metres[i] <= shortfall) reaches_.push_back(reaches_[reaches.begin + i]);
  }
  return {begin, reaches_.size()};
}

bool FlawFinder::isWorthSearching(double depthBound) const {
  return depthBound > std::max(kTolerance, kDeepEnough * depth_);
}

void FlawFinder::searchPoints(std::span<const Point> points, Slice reaches) {
  // Points that follow each other tend to have the same station.
  std::size_t last = reaches.end;
  for (const Point point : points) {
    const int needed = need_->at(point);
    if (needed == 0) continue;
    if (needed == 1 && last < reaches.end && coverage_->holds(reaches_[last], point)) continue;
    const Shortfall shortfall = rankedToHold(needed, {point, point}, reaches);
    last = shortfall.reach;
    if (shortfall.metres <= std::max(depth_, kTolerance / 2)) continue;
    depth_ = shortfall.metres;
    deepest_ = point;
  }
}

void FlawFinder::searchGap(const Piece& piece, Slice reaches) {
  const Box& box = piece.box;
  const int mostNeeded = need_->mostIn(box);
  if (mostNeeded == 0) return;
  const Shortfall bound = rankedToHold(mostNeeded, box, reaches);
  if (!isWorthSearching(bound.metres)) return;

  const Point probe = bound.reach < reaches.end
                          ? piece.farFrom(coverage_->metric(), reaches_[bound.reach].centre)
                          : piece.inner();
  // A probe on the side of the box may lie in a cell that is no part of it, and needs more.
  if (const int needed = std::min(need_->at(probe), mostNeeded); needed > 0) {
    const double depth = rankedToHold(needed, {probe, probe}, reaches).metres;
    if (depth > std::max(depth_, kTolerance / 2)) {
      depth_ = depth;
      deepest_ = probe;
    }
  }
  if (!isWorthSearching(bound.metres) || isNegligible(box)) return;

  const Slice relevant = within(bound.metres, box, reaches);
  area_->split(piece, Cut::halving(box), probe,
               [&](const Piece& side) { searchGap(side, relevant); });
  reaches_.resize(relevant.begin);
}

void FlawFinder::searchOverlap(const Piece& piece, Slice reaches) {
  const Box& box = piece.box;
  const double bound = kNearMiss - ranked(*cap_ + 1, Goal::meet, box, reaches).metres;
  if (bound <= std::max(kNearMiss / 2, kDeepEnough * depth_)) return;

  const Point probe = piece.inner();
  const double depth = kNearMiss - ranked(*cap_ + 1, Goal::hold, {probe, probe}, reaches).metres;
  if (depth > depth_) {
    depth_ = depth;
    deepest_ = probe;
  }
  const Slice relevant = within(kNearMiss, box, reaches);
  area_->split(piece, Cut::halving(box), probe,
               [&](const Piece& side) { searchOverlap(side, relevant); });
  reaches_.resize(relevant.begin);
}

// Cutting along the squares' sides leaves boxes whose points all have the same count.
void FlawFinder::searchBoxes(const Piece& piece, Slice reaches) {
  const double extra = cap_ ? kNearMiss : 0;
  const Box& box = piece.box;
  const double depth = std::min(box.width(), box.height());
  if (depth <= depth_) return;

  const Slice touching = within(extra - kTolerance / 2, box, reaches);
  int covering = 0;
  std::optional<Cut> cut;
  for (std::size_t i = touching.begin; i < touching.end; ++i) {
    const auto side =
        Cut::alongSideOf(Box::around(reaches_[i].centre, reaches_[i].range + extra), box);
    if (!side) ++covering;
    if (!cut) cut = side;
  }
  const bool mayFail = cap_ ? static_cast<int>(touching.end - touching.begin) > *cap_
                            : covering < need_->mostIn(box);
  if (mayFail && cut) {
    area_->split(piece, *cut, box.min, [&](const Piece& side) { searchBoxes(side, touching); });
  } else if (mayFail) {
    if (const auto point = cap_ ? piece.inner() : pointNeeding(covering + 1, piece)) {
      depth_ = depth;
      deepest_ = point;
    }
  }
  reaches_.resize(touching.begin);
}

std::optional<Point> FlawFinder::pointNeeding(int count, const Piece& piece) const {
  if (need_->at(piece.inner()) >= count) return piece.inner();
  std::optional<Point> found;
  const std::optional<Cut> cut = cutAlongGrid(piece.box, need_->grid());
  if (!cut || need_->mostIn(piece.box) < count) return found;
  area_->split(piece, *cut, piece.box.min, [&](const Piece& side) {
    if (!found) found = pointNeeding(count, side);
  });
  return found;
}

}  // namespace stationlayout
