// A set of grid cells, kept as runs along rows, so that it costs what its outline costs.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/metric.h"

namespace stationlayout {

class CellSet {
 public:
  CellSet() = default;
  /// The runs may overlap, be empty and come in any order.
  explicit CellSet(std::vector<CellRun> runs);

  bool empty() const { return runs_.empty(); }
  std::int64_t cellCount() const;
  CellIndex beginRow() const { return beginRow_; }
  CellIndex endRow() const { return empty() ? beginRow_ : runs_.back().row + 1; }

  /// Sorted by row, then by column. No two runs of a row touch.
  const std::vector<CellRun>& runs() const { return runs_; }
  std::span<const CellRun> row(CellIndex row) const {
    if (row < beginRow_ || row >= endRow()) return {};
    return {runs_.data() + rowStarts_[row - beginRow_],
            runs_.data() + rowStarts_[row - beginRow_ + 1]};
  }
  /// The row's runs that hold `column` or lie to its right.
  std::span<const CellRun> rowFrom(CellIndex row, CellIndex column) const;

  bool contains(CellIndex column, CellIndex row) const;
  /// Whether the set holds every cell that meets the interior of `cells`, a box in cell units.
  bool covers(const Box& cells) const;

  CellSet unitedWith(const CellSet& other) const;
  CellSet intersectedWith(const CellSet& other) const;
  CellSet without(const CellSet& other) const;
  /// With every cell whose centre is within `cells` of the centre of one of the set's.
  CellSet grown(Metric metric, double cells) const;

  Raster toRaster(const Grid& grid) const { return {grid.origin, grid.cellSize, runs_}; }

 private:
  std::vector<CellRun> runs_;
  CellIndex beginRow_ = 0;
  std::vector<std::uint32_t> rowStarts_;
};

/// Sorts runs and joins those that touch.
void normalise(std::vector<CellRun>& runs);
/// Appends the cells that meet the interior of `cells`, a box in cell units.
void appendCells(const Box& cells, std::vector<CellRun>& runs);
CellSet joined(std::span<const std::vector<CellRun>> parts);

}  // namespace stationlayout
