// How many stations each point of the area needs: the redundancy, less what is excused.
#pragma once

#include <span>
#include <vector>

#include "model/site_model.h"
#include "raster/block_filter.h"
#include "raster/cell_set.h"

namespace stationlayout {

/// The grid on which need is recorded. A tile of the area is a whole number of its cells.
Grid needGrid(const SiteModel& model);

/// A value: it never changes once it is made.
class Need {
 public:
  /// Unreachable ground and its fringe need no station. The cells of `underReached[i]` and their
  /// fringe need at most i + 1. Requires one entry for each level of redundancy past the first.
  Need(const SiteModel& model, CellSet unreachable, std::span<const CellSet> underReached);
  /// At each point, the lesser of two needs of one site.
  static Need lesserOf(Need a, const Need& b);

  const Grid& grid() const { return grid_; }
  const CellSet& unreachable() const { return unreachable_; }
  const CellSet& underReached() const { return underReached_; }

  int at(Point point) const;
  /// No point in the interior of `box` needs more.
  int mostIn(const Box& box) const;

  /// `cells` and all ground within a whole fringe of them. `at` excuses a little less.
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
  /// Of the last entry. Looking the rows up took 12% of a run on Tokyo.
  BlockFilter nearWaived_;
};

}  // namespace stationlayout
