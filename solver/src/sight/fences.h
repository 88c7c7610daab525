// Whether a station may go from one legal position to another, on the exact geometry.
#pragma once

#include <vector>

#include "geometry/buckets.h"
#include "stationlayout/site.h"

namespace stationlayout::sight {

/// The edges of all that keeps one type of station out.
class Fences {
 public:
  Fences(const Site& site, const StationType& type, const Box& bounds);

  /// The farthest legal point that it finds on the way from `from`, which is legal, to `to`.
  Point towards(Point from, Point to) const;

 private:
  struct Fence {
    Segment segment;
    double distance = 0;
  };

  void add(const Polygon& polygon, double distance, const Box& bounds);

  double longestFence_;
  double usualDistance_ = 0;
  std::vector<Fence> fences_;
  /// Each fence is at its middle and, if it keeps stations farther off than usual, all about that.
  Buckets index_;
};

}  // namespace stationlayout::sight
