// How many new stations a point of the area needs. Where rounding leaves a doubt, it says fewer.
#pragma once

#include <span>
#include <vector>

#include "bounds/lower_bound.h"

namespace stationlayout::bounds {

class LeastNeed {
 public:
  explicit LeastNeed(const Problem& problem);

  /// The same for points in `box`, and quicker: it forgets the existing stations that are far.
  LeastNeed within(const Box& box) const;

  /// Requires a point of the area, or one within `kTolerance` of it.
  int at(Point point) const;

  const Problem& problem() const { return *problem_; }
  /// Their ranges include the slack.
  const std::vector<ExistingStation>& existing() const { return existing_; }

 private:
  LeastNeed(const Problem& problem, std::vector<ExistingStation> existing);

  std::span<const ExistingStation> existingNear(double left, double right) const;

  const Problem* problem_;
  /// From west to east.
  std::vector<ExistingStation> existing_;
  double longestRange_ = 0;
};

/// The size of some cells, in metres.
struct Extent {
  double area = 0;
  double outline = 0;
};

/// Of those among `cells` that lie in `box` or next to it.
Extent extentWithin(const CellSet& cells, const Grid& grid, const Box& box);

}  // namespace stationlayout::bounds
