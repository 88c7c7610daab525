// How many stations each point of the area needs: the redundancy, less what is waived.
#pragma once

#include <vector>

#include "model/site_model.h"
#include "raster/cell_set.h"
#include "run/watch.h"

namespace stationlayout {

class Need {
 public:
  Need(const SiteModel& model, Watch& watch);

  const Grid& grid() const { return grid_; }
  const CellSet& unreachable() const { return unreachable_; }
  const CellSet& underReached() const { return underReached_; }

  int at(Point point) const;
  /// No point in the interior of `box` needs more.
  int mostIn(const Box& box) const;

  /// Asks no more than `count` stations, at least 1, of the ground about `point`.
  void settleFor(int count, Point point);

  /// `cells` and all ground within a whole fringe of them. The search itself waives a little less.
  CellSet withWholeFringe(const CellSet& cells) const;

 private:
  Metric metric_;
  Grid grid_;
  /// The fringe, in cells.
  double fringe_;
  CellSet unreachable_;
  CellSet underReached_;
  /// Entry i holds the cells that need at most i stations. Each holds those before it.
  std::vector<CellSet> waived_;
};

}  // namespace stationlayout
