// How many stations each point of the area needs: the redundancy, less what is waived.
#pragma once

#include <vector>

#include "grid/cell_set.h"
#include "grid/supply.h"
#include "watch.h"

namespace stationlayout {

class Requirement {
 public:
  Requirement(const Supply& supply, Watch& watch);

  const Grid& grid() const { return grid_; }
  const CellSet& unreachable() const { return unreachable_; }
  const CellSet& underReached() const { return underReached_; }

  int needAt(Point point) const;
  /// No point in the interior of `box` needs more.
  int mostNeededIn(const Box& box) const;

  /// Asks no more than `count` stations, at least 1, of the ground about `point`.
  void settleFor(int count, Point point);

  /// `cells` and all ground within a whole fringe of them. The search itself waives a little less.
  CellSet withWholeFringe(const CellSet& cells) const;

 private:
  Shape shape_;
  Grid grid_;
  /// The fringe, in cells.
  double fringe_;
  CellSet unreachable_;
  CellSet underReached_;
  /// Entry i holds the cells that need at most i stations. Each holds those before it.
  std::vector<CellSet> waived_;
};

}  // namespace stationlayout
