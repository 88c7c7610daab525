// Values on a lattice, kept in square tiles where there is ground, and stencils over them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/metric.h"

namespace stationlayout::bounds {

inline constexpr int kTileSide = 64;
inline constexpr int kTileCells = kTileSide * kTileSide;

/// Row by row, from the lower left.
template <typename Value>
using Tile = std::array<Value, kTileCells>;

/// One tile for each place of a `TileSet`. All else is zero.
template <typename Value>
using Field = std::vector<Tile<Value>>;

/// Counted in tiles.
struct TilePlace {
  CellIndex row = 0;
  CellIndex column = 0;

  friend auto operator<=>(const TilePlace&, const TilePlace&) = default;
};

/// The nine places around and at `place`, row by row.
std::array<TilePlace, 9> placesAround(TilePlace place);

/// The nine tiles around and at a place, row by row. None is null.
using Surroundings = std::array<const Tile<std::int32_t>*, 9>;

class TileSet {
 public:
  TileSet() = default;
  /// Requires sorted, distinct places.
  explicit TileSet(std::vector<TilePlace> places);

  std::size_t size() const { return places_.size(); }
  TilePlace place(std::size_t tile) const { return places_[tile]; }
  std::optional<std::size_t> find(TilePlace place) const;
  Surroundings around(std::size_t tile, const Field<std::int32_t>& field) const;

 private:
  std::vector<TilePlace> places_;
  std::vector<std::array<std::optional<std::size_t>, 9>> neighbours_;
};

/// A set of lattice offsets, none longer than `radius` along either axis.
struct Stencil {
  /// The offsets (`x`, `low`) to (`x`, `high`).
  struct Column {
    int x = 0;
    int low = 0;
    int high = 0;
  };

  /// The lattice points within `range` of some position in `box`, a part of the unit square.
  /// Requires reach < `kTileSide`.
  static Stencil reachedFrom(const Box& box, Metric metric, double range);
  Stencil mirrored() const;
  int size() const;

  /// From short to tall. Each spans the rows of those before it.
  std::vector<Column> columns;
  int radius = 0;
};

/// For each cell of the middle tile, the largest value under the stencil. Requires values >= 0.
Tile<std::int32_t> largestUnder(const Stencil& stencil, const Surroundings& tiles);

}  // namespace stationlayout::bounds
