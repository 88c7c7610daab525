// A quick test that rules most points out of a small set of cells, in a fixed amount of memory.
#pragma once

#include <cstdint>
#include <vector>

#include "raster/cell_set.h"

namespace stationlayout {

/// One bit for each block of cells, on a grid that wraps around.
class BlockFilter {
 public:
  BlockFilter() = default;
  BlockFilter(const CellSet& cells, const Grid& grid)
      : origin_(grid.origin), blocksPerMetre_(1 / (grid.cellSize * (1 << kShift))) {
    if (cells.empty()) return;
    words_.resize(kSide * kSide / 64);
    for (const CellRun& run : cells.runs()) {
      for (const CellIndex row : {(run.row - 1) >> kShift, (run.row + 1) >> kShift}) {
        for (CellIndex column = (run.begin - 1) >> kShift; column <= run.end >> kShift; ++column)
          words_[bitOf(column, row) / 64] |= std::uint64_t{1} << (bitOf(column, row) % 64);
      }
    }
  }

  /// False only if neither the point's cell nor one beside it is in the set.
  bool mayTouch(Point point) const {
    if (words_.empty()) return false;
    const Point at = blocksPerMetre_ * (point - origin_);
    const std::size_t bit = bitOf(wrapped(at.x), wrapped(at.y));
    return (words_[bit / 64] >> (bit % 64) & 1) != 0;
  }

 private:
  static constexpr int kShift = 6;
  static constexpr std::size_t kSide = 1024;

  /// Rounds down, and adds whole turns of the grid. For any cell's block, the sum is positive.
  static std::int64_t wrapped(double blocks) {
    return static_cast<std::int64_t>(blocks + (1 << (31 - kShift)));
  }
  static std::size_t bitOf(std::int64_t column, std::int64_t row) {
    return static_cast<std::size_t>(row) % kSide * kSide + static_cast<std::size_t>(column) % kSide;
  }

  Point origin_;
  double blocksPerMetre_ = 0;
  std::vector<std::uint64_t> words_;
};

}  // namespace stationlayout
