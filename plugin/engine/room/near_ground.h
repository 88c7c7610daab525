// The required ground about one station.
#pragma once

#include <vector>

#include "engine/audit/region.h"

namespace stationlayout::engine {

/// A station asks about nearly the same ground hundreds of times, so this keeps a list of the edges
/// there. It is for one thread at a time, and keeps a reference to `required`.
class NearGround {
 public:
  explicit NearGround(const Region& required) : required_(&required) {}

  /// Appends points whose convex hull is that of the required ground in an anticlockwise convex
  /// ring.
  void addCornersIn(const Ring& convex, std::vector<Point>& corners);

 private:
  void listFor(const Box& box);

  const Region* required_;
  Box listedFor_;
  std::vector<Segment> edges_;
  /// Whether all of `listedFor_` is required.
  bool isSolid_ = false;
};

}  // namespace stationlayout::engine
