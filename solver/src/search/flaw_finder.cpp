#include "search/flaw_finder.h"

namespace stationlayout::search {
namespace {

/// A point is as good as the deepest one if none is deeper by more than this factor.
constexpr double kDeepEnough = 1.2;

bool isNegligible(const Box& box) { return std::max(box.width(), box.height()) < kTolerance / 4; }

}  // namespace

std::optional<Point> FlawFinder::deepestGap(const Piece& tile, std::span<const Zone> zones) {
  cap_.reset();
  return find(tile, zones);
}

std::optional<Point> FlawFinder::deepestOverlap(const Piece& tile, std::span<const Zone> zones,
                                                int cap) {
  cap_ = cap;
  return find(tile, zones);
}

std::optional<Point> FlawFinder::find(const Piece& tile, std::span<const Zone> zones) {
  zones_.assign(zones.begin(), zones.end());
  deepest_.reset();
  depth_ = 0;
  const Slice all{0, zones.size()};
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
FlawFinder::Excess FlawFinder::ranked(int rank, Slice zones, const Offset& offsetFrom) {
  const auto excessOf = [&](std::size_t i) {
    return Excess{length(Shape::circle, offsetFrom(zones_[i].centre)) - zones_[i].range, i};
  };
  Excess least{kInfinity, zones.end};
  if (rank == 1) {
    for (std::size_t i = zones.begin; i < zones.end; ++i) {
      const Excess excess = excessOf(i);
      if (excess.metres < least.metres) least = excess;
    }
    return least;
  }
  if (zones.end - zones.begin < static_cast<std::size_t>(rank)) return least;
  excesses_.clear();
  for (std::size_t i = zones.begin; i < zones.end; ++i) excesses_.push_back(excessOf(i));
  std::ranges::nth_element(excesses_, excesses_.begin() + rank - 1, {},
                           [](const Excess& e) { return std::pair(e.metres, e.zone); });
  return excesses_[rank - 1];
}

/// Pushes the zones that come within `excess` of `box`.
FlawFinder::Slice FlawFinder::within(double excess, const Box& box, Slice zones) {
  const std::size_t begin = zones_.size();
  for (std::size_t i = zones.begin; i < zones.end; ++i) {
    const Zone zone = zones_[i];
    if (length(shape_, box.nearestTo(zone.centre) - zone.centre) - zone.range <= excess) {
      zones_.push_back(zone);
    }
  }
  return {begin, zones_.size()};
}

bool FlawFinder::isWorthSearching(double depthBound) const {
  return depthBound > std::max(kTolerance, kDeepEnough * depth_);
}

void FlawFinder::searchGap(const Piece& piece, Slice zones) {
  const Box& box = piece.box;
  const int mostNeeded = requirement_->mostNeededIn(box);
  if (mostNeeded == 0) return;
  const Excess bound = ranked(mostNeeded, zones, [&](Point c) { return box.farthestOffset(c); });
  if (!isWorthSearching(bound.metres)) return;

  const Point probe =
      bound.zone < zones.end ? piece.farFrom(shape_, zones_[bound.zone].centre) : piece.inner();
  if (const int need = requirement_->needAt(probe); need > 0) {
    const double depth = ranked(need, zones, [&](Point c) { return probe - c; }).metres;
    if (depth > std::max(depth_, kTolerance / 2)) {
      depth_ = depth;
      deepest_ = probe;
    }
  }
  if (!isWorthSearching(bound.metres) || isNegligible(box)) return;

  const Slice relevant = within(bound.metres, box, zones);
  ground_->split(piece, Cut::halving(box), probe,
                 [&](const Piece& side) { searchGap(side, relevant); });
  zones_.resize(relevant.begin);
}

void FlawFinder::searchOverlap(const Piece& piece, Slice zones) {
  const Box& box = piece.box;
  const double bound =
      kNearMiss - ranked(*cap_ + 1, zones, [&](Point c) { return box.nearestTo(c) - c; }).metres;
  if (bound <= std::max(kNearMiss / 2, kDeepEnough * depth_)) return;

  const Point probe = piece.inner();
  const double depth =
      kNearMiss - ranked(*cap_ + 1, zones, [&](Point c) { return probe - c; }).metres;
  if (depth > depth_) {
    depth_ = depth;
    deepest_ = probe;
  }
  const Slice relevant = within(kNearMiss, box, zones);
  ground_->split(piece, Cut::halving(box), probe,
                 [&](const Piece& side) { searchOverlap(side, relevant); });
  zones_.resize(relevant.begin);
}

// Cutting along the squares' sides leaves boxes whose points all have the same count.
void FlawFinder::searchSquares(const Piece& piece, Slice zones) {
  const double swell = cap_ ? kNearMiss : 0;
  const Box& box = piece.box;
  const double depth = std::min(box.width(), box.height());
  if (depth <= depth_) return;

  const Slice touching = within(swell - kTolerance / 2, box, zones);
  int covering = 0;
  std::optional<Cut> cut;
  for (std::size_t i = touching.begin; i < touching.end; ++i) {
    const auto side = Cut::alongSideOf(Box::around(zones_[i].centre, zones_[i].range + swell), box);
    if (!side) ++covering;
    if (!cut) cut = side;
  }
  const bool mayFail = cap_ ? static_cast<int>(touching.end - touching.begin) > *cap_
                            : covering < requirement_->mostNeededIn(box);
  if (mayFail && cut) {
    ground_->split(piece, *cut, box.min, [&](const Piece& side) { searchSquares(side, touching); });
  } else if (mayFail) {
    if (const auto point = cap_ ? piece.inner() : pointNeeding(covering + 1, piece)) {
      depth_ = depth;
      deepest_ = point;
    }
  }
  zones_.resize(touching.begin);
}

std::optional<Point> FlawFinder::pointNeeding(int count, const Piece& piece) const {
  if (requirement_->needAt(piece.inner()) >= count) return piece.inner();
  std::optional<Point> found;
  const std::optional<Cut> cut = cutAlongGrid(piece.box, requirement_->grid());
  if (!cut || requirement_->mostNeededIn(piece.box) < count) return found;
  ground_->split(piece, *cut, piece.box.min, [&](const Piece& side) {
    if (!found) found = pointNeeding(count, side);
  });
  return found;
}

}  // namespace stationlayout::search
