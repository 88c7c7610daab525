// Moves any point to a legal position nearby, in a few nanoseconds.
#pragma once

#include <hwy/cache_control.h>

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "model/site_raster.h"
#include "run/watch.h"

namespace stationlayout::search {

/// A distance transform of the legal cells, kept only for tiles that hold area. Where cells are
/// tiny against the range, it works on blocks of cells, each standing for one box of legal cells in
/// it.
class Snapper {
 public:
  Snapper(const SiteRaster& raster, const CellSet& legal, double range, Watch& watch);

  /// `point` itself if it is legal, or else a point on the outline of legal ground. Empty where
  /// that is more than `kHalo` blocks away.
  std::optional<Point> snap(Point point) const { return follow(lookUp(point), point); }

  /// Calls `visit` with what `snap` gives for each point, where it gives anything.
  template <std::size_t kCount, typename Visit>
  void snapAll(const std::array<Point, kCount>& points, const Visit& visit) const {
    // All are looked up before any is used, so that their cache misses overlap. The loop must keep
    // what it finds: GCC drops one that only prefetches.
    std::array<Entry, kCount> entries;
    for (std::size_t i = 0; i < kCount; ++i) {
      entries[i] = lookUp(points[i]);
      hwy::Prefetch(entries[i].offset);
    }
    for (std::size_t i = 0; i < kCount; ++i) {
      if (const auto legal = follow(entries[i], points[i])) visit(*legal);
    }
  }

 private:
  static constexpr int kTileShift = 8;
  static constexpr CellIndex kTileSide = 1 << kTileShift;
  static constexpr CellIndex kHalo = 64;
  static constexpr std::int8_t kNone = -128;

  struct Offset {
    std::int8_t columns = kNone;
    std::int8_t rows = 0;
  };
  /// A block, and the way from it to the nearest legal one.
  struct Entry {
    CellIndex column;
    CellIndex row;
    /// Null outside the tiles.
    const Offset* offset;
  };
  /// Legal cells of one block, counted from its corner.
  struct Cells {
    std::uint16_t left = 0;
    std::uint16_t right = 0;
    std::uint16_t bottom = 0;
    std::uint16_t top = 0;
  };
  struct Tile {
    CellIndex column = -1;
    CellIndex row = -1;
    std::vector<Offset> offsets;
    std::vector<Cells> cells;
  };

  Entry lookUp(Point point) const {
    const auto [column, row] = blockOf(point);
    const Tile* tile = tileAt(column, row);
    return {column, row, tile == nullptr ? nullptr : &tile->offsets[placeInTile(column, row)]};
  }
  std::optional<Point> follow(const Entry& entry, Point point) const {
    if (entry.offset == nullptr || entry.offset->columns == kNone) return {};
    const CellIndex column = entry.column + entry.offset->columns;
    const CellIndex row = entry.row + entry.offset->rows;
    if (block_ > 1) return legalBoxOf(column, row).nearestTo(point);
    const Point corner = origin_ + cellSize_ * Point{1.0 * column, 1.0 * row};
    return Box{corner, corner + Point{cellSize_, cellSize_}}.nearestTo(point);
  }

  std::pair<CellIndex, CellIndex> blockOf(Point point) const {
    const Point at = perBlock_ * (point - origin_);
    return {static_cast<CellIndex>(std::min(std::max(at.x, 0.0), last_.x)),
            static_cast<CellIndex>(std::min(std::max(at.y, 0.0), last_.y))};
  }
  static std::size_t placeInTile(CellIndex column, CellIndex row) {
    return static_cast<std::size_t>(column & (kTileSide - 1)) * kTileSide + (row & (kTileSide - 1));
  }
  /// The slot that holds a tile, or the free one where it would go.
  std::size_t slotOf(CellIndex column, CellIndex row) const {
    std::size_t slot = static_cast<std::size_t>(row) * stride_ + column;
    for (;; ++slot) {
      const Tile& tile = tiles_[slot & mask_];
      if ((tile.column == column && tile.row == row) || tile.column < 0) return slot & mask_;
    }
  }
  const Tile* tileAt(CellIndex column, CellIndex row) const {
    const Tile& tile = tiles_[slotOf(column >> kTileShift, row >> kTileShift)];
    return tile.column < 0 ? nullptr : &tile;
  }

  Box legalBoxOf(CellIndex column, CellIndex row) const;
  void fillOffsets(Tile& tile, const CellSet& blocks) const;
  void fillCells(Tile& tile, const CellSet& legal) const;

  Point origin_;
  double cellSize_;
  CellIndex block_;
  double perBlock_;
  /// The last column and row of blocks.
  Point last_;
  /// A hash table with linear probing.
  std::vector<Tile> tiles_;
  std::size_t stride_ = 1;
  std::size_t mask_ = 0;
};

}  // namespace stationlayout::search
