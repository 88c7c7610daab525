#include "model/flaw_finder.h"

namespace stationlayout {
namespace {

/// A point is as good as the deepest one if none is deeper by more than this factor.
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
  deepest_.reset();
  depth_ = 0;
  const Slice all{0, reaches.size()};
  if (shape_ == Shape::square) {
    searchSquares(tile, all);
  } else if (cap_) {
    searchOverlap(tile, all);
  } else {
    searchGap(tile, all);
  }
  return deepest_;
}

/// The circle that is `rank`th least exceeded. With too few circles, an excess beyond any other.
template <typename Offset>
FlawFinder::Excess FlawFinder::ranked(int rank, Slice reaches, const Offset& offsetFrom) {
  const auto excessOf = [&](std::size_t i) {
    return Excess{length(Shape::circle, offsetFrom(reaches_[i].centre)) - reaches_[i].range, i};
  };
  Excess least{kInfinity, reaches.end};
  if (rank == 1) {
    for (std::size_t i = reaches.begin; i < reaches.end; ++i) {
      const Excess excess = excessOf(i);
      if (excess.metres < least.metres) least = excess;
    }
    return least;
  }
  if (reaches.end - reaches.begin < static_cast<std::size_t>(rank)) return least;
  excesses_.clear();
  for (std::size_t i = reaches.begin; i < reaches.end; ++i) excesses_.push_back(excessOf(i));
  std::ranges::nth_element(excesses_, excesses_.begin() + rank - 1, {},
                           [](const Excess& e) { return std::pair(e.metres, e.reach); });
  return excesses_[rank - 1];
}

/// Pushes the zones that come within `excess` of `box`.
FlawFinder::Slice FlawFinder::within(double excess, const Box& box, Slice reaches) {
  const std::size_t begin = reaches_.size();
  for (std::size_t i = reaches.begin; i < reaches.end; ++i) {
    const Reach reach = reaches_[i];
    if (length(shape_, box.nearestTo(reach.centre) - reach.centre) - reach.range <= excess) {
      reaches_.push_back(reach);
    }
  }
  return {begin, reaches_.size()};
}

bool FlawFinder::isWorthSearching(double depthBound) const {
  return depthBound > std::max(kTolerance, kDeepEnough * depth_);
}

void FlawFinder::searchGap(const Piece& piece, Slice reaches) {
  const Box& box = piece.box;
  const int mostNeeded = need_->mostIn(box);
  if (mostNeeded == 0) return;
  const Excess bound = ranked(mostNeeded, reaches, [&](Point c) { return box.farthestOffset(c); });
  if (!isWorthSearching(bound.metres)) return;

  const Point probe = bound.reach < reaches.end
                          ? piece.farFrom(shape_, reaches_[bound.reach].centre)
                          : piece.inner();
  if (const int needed = need_->at(probe); needed > 0) {
    const double depth = ranked(needed, reaches, [&](Point c) { return probe - c; }).metres;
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
  const double bound =
      kNearMiss - ranked(*cap_ + 1, reaches, [&](Point c) { return box.nearestTo(c) - c; }).metres;
  if (bound <= std::max(kNearMiss / 2, kDeepEnough * depth_)) return;

  const Point probe = piece.inner();
  const double depth =
      kNearMiss - ranked(*cap_ + 1, reaches, [&](Point c) { return probe - c; }).metres;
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
void FlawFinder::searchSquares(const Piece& piece, Slice reaches) {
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
    area_->split(piece, *cut, box.min, [&](const Piece& side) { searchSquares(side, touching); });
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
