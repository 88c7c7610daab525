#include "search/snapper.h"

#include <array>
#include <bit>

#include "run/parallel.h"

namespace stationlayout::search {
namespace {

/// One cell, unless the table would then be finer than the search can use, or take over 1.5 GB.
CellIndex blockSide(const SiteRaster& raster, double range) {
  const double cellsInRange = range / raster.grid.cellSize;
  const auto cells = static_cast<double>(raster.touched.cellCount());
  if (cellsInRange <= 256 && cells <= 7e8) return 1;
  return std::min(ceilToCell(std::max(cellsInRange / 128, std::sqrt(cells / 1.5e8))), 65535);
}

/// The blocks of `side` by `side` cells that hold one of `cells`, whose indices are not negative.
CellSet coarsened(const CellSet& cells, CellIndex side) {
  std::vector<CellRun> runs;
  std::vector<CellRun> line;
  for (CellIndex row = cells.beginRow(); row < cells.endRow(); ++row) {
    for (const CellRun& run : cells.row(row)) {
      line.push_back({row / side, run.begin / side, (run.end + side - 1) / side});
    }
    if ((row + 1) % side != 0 && row + 1 < cells.endRow()) continue;
    normalise(line);
    runs.insert(runs.end(), line.begin(), line.end());
    line.clear();
  }
  return CellSet(std::move(runs));
}

}  // namespace

Snapper::Snapper(const SiteRaster& raster, const CellSet& legal, double range, Watch& watch)
    : origin_(raster.grid.origin),
      cellSize_(raster.grid.cellSize),
      block_(blockSide(raster, range)),
      perBlock_(1 / (block_ * cellSize_)) {
  for (const CellRun& run : raster.touched.runs()) {
    last_ = {std::max(last_.x, std::floor((run.end - 1.0) / block_)),
             std::floor(1.0 * run.row / block_)};
  }
  const CellSet needed = coarsened(raster.touched, block_ * kTileSide);
  tiles_.resize(std::bit_ceil(static_cast<std::size_t>(2 * needed.cellCount() + 1)));
  mask_ = tiles_.size() - 1;
  stride_ = (static_cast<std::size_t>(last_.x) >> kTileShift) + 1;
  stride_ += stride_ % 2;
  for (const CellRun& run : needed.runs()) {
    for (CellIndex column = run.begin; column < run.end; ++column) {
      tiles_[slotOf(column, run.row)] = {column, run.row, {}, {}};
    }
  }

  const CellSet blocks = block_ > 1 ? coarsened(legal, block_) : CellSet();
  parallelFor(tiles_.size(), [&](std::size_t slot) {
    if (tiles_[slot].column < 0) return;
    watch.throwIfCancelled();
    fillOffsets(tiles_[slot], block_ > 1 ? blocks : legal);
    if (block_ > 1) fillCells(tiles_[slot], legal);
  });
}

Box Snapper::legalBoxOf(CellIndex column, CellIndex row) const {
  const Cells cells = tileAt(column, row)->cells[placeInTile(column, row)];
  const Point corner = block_ * Point{1.0 * column, 1.0 * row};
  return {origin_ + cellSize_ * (corner + Point{1.0 * cells.left, 1.0 * cells.bottom}),
          origin_ + cellSize_ * (corner + Point{1.0 * cells.right, 1.0 * cells.top})};
}

// The runs give each block's nearest legal one in its row. Down each column, the lower envelope of
// the rows' parabolas then gives the nearest of all (Felzenszwalb and Huttenlocher, 2012).
void Snapper::fillOffsets(Tile& tile, const CellSet& blocks) const {
  constexpr CellIndex kRows = kTileSide + 2 * kHalo;
  const CellIndex left = tile.column * kTileSide;
  const CellIndex bottom = tile.row * kTileSide - kHalo;
  std::vector<std::array<std::int8_t, kRows>> alongRow(kTileSide);
  for (CellIndex row = 0; row < kRows; ++row) {
    auto runs = blocks.rowFrom(bottom + row, left - kHalo);
    CellIndex previous = left - 2 * kHalo;
    for (CellIndex column = left; column < left + kTileSide; ++column) {
      for (; !runs.empty() && runs.front().end <= column; runs = runs.subspan(1)) {
        previous = runs.front().end - 1;
      }
      const CellIndex ahead = runs.empty() ? kRows : std::max(0, runs.front().begin - column);
      const CellIndex nearest = ahead <= column - previous ? ahead : previous - column;
      alongRow[column - left][row] =
          std::abs(nearest) <= kHalo ? static_cast<std::int8_t>(nearest) : kNone;
    }
  }

  struct Parabola {
    CellIndex row;
    CellIndex atZero;
    double lowestFrom;
  };
  tile.offsets.resize(std::size_t{kTileSide} * kTileSide);
  std::vector<Parabola> envelope;
  for (CellIndex column = 0; column < kTileSide; ++column) {
    const auto& across = alongRow[column];
    envelope.clear();
    for (CellIndex row = 0; row < kRows; ++row) {
      if (across[row] == kNone) continue;
      Parabola next{row, across[row] * across[row] + row * row, -kInfinity};
      for (; !envelope.empty(); envelope.pop_back()) {
        next.lowestFrom =
            (next.atZero - envelope.back().atZero) / (2.0 * (row - envelope.back().row));
        if (next.lowestFrom > envelope.back().lowestFrom) break;
      }
      envelope.push_back(next);
    }
    if (envelope.empty()) continue;
    std::size_t lowest = 0;
    for (CellIndex row = kHalo; row < kHalo + kTileSide; ++row) {
      while (lowest + 1 < envelope.size() && envelope[lowest + 1].lowestFrom < row) ++lowest;
      const CellIndex source = envelope[lowest].row;
      if (std::abs(source - row) > kHalo) continue;
      tile.offsets[placeInTile(column, row - kHalo)] = {across[source],
                                                        static_cast<std::int8_t>(source - row)};
    }
  }
}

void Snapper::fillCells(Tile& tile, const CellSet& legal) const {
  tile.cells.resize(std::size_t{kTileSide} * kTileSide);
  const CellIndex side = kTileSide * block_;
  const CellIndex left = tile.column * side;
  const CellIndex endRow = std::min(legal.endRow(), (tile.row + 1) * side);
  for (CellIndex row = tile.row * side; row < endRow; ++row) {
    const auto level = static_cast<std::uint16_t>(row % block_);
    for (const CellRun& run : legal.rowFrom(row, left)) {
      if (run.begin >= left + side) break;
      for (CellIndex column = std::max(run.begin, left) / block_;
           column * block_ < std::min(run.end, left + side); ++column) {
        const Cells slice{static_cast<std::uint16_t>(std::max(run.begin - column * block_, 0)),
                          static_cast<std::uint16_t>(std::min(run.end - column * block_, block_)),
                          level, static_cast<std::uint16_t>(level + 1)};
        Cells& kept = tile.cells[placeInTile(column, row / block_)];
        const std::int64_t size = std::int64_t{kept.right - kept.left} * (kept.top - kept.bottom);
        if (slice.right - slice.left > size) {
          kept = slice;
        } else if (kept.top == level && slice.left <= kept.left && kept.right <= slice.right) {
          kept.top = slice.top;
        }
      }
    }
  }
}

}  // namespace stationlayout::search
