// The packing bound: points of which no two can share a station.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "bounds/least_need.h"
#include "bounds/patch.h"

namespace stationlayout::bounds {

/// Required points, picked greedily so that any two are more than two ranges apart.
class Packing {
 public:
  Packing(const Patch& patch, const LeastNeed& needs) : patch_(patch), needs_(needs) {}

  /// Picks what it can on a segment that lies in the patch, from `from` onwards.
  void walk(Point from, Point to);
  /// Picks the point if it can. Returns a distance within which no other can be picked.
  double offer(Point point);

  /// The sum of the picked points' needs.
  int stations() const { return stations_; }
  int points() const { return static_cast<int>(picked_.size()); }

 private:
  const Patch& patch_;
  const LeastNeed& needs_;
  /// By the cell that holds them, in a grid two ranges wide.
  std::unordered_multimap<std::int64_t, Point> picked_;
  int stations_ = 0;
};

/// Exact for squares on an open rectangle, and nearly so on a thin strip.
int packingBound(const Patch& patch, const LeastNeed& needs, Watch& watch);

}  // namespace stationlayout::bounds
