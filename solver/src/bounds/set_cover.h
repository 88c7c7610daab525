// A patch as a set cover: lattice points to be covered, from lattice cells that may hold a station.
#pragma once

#include <cstdint>
#include <vector>

#include "bounds/least_need.h"
#include "bounds/patch.h"
#include "bounds/tiles.h"

namespace stationlayout::bounds {

/// Stations stand in these cells or on their outline.
struct PossiblePositions {
  Grid grid;
  const CellSet& cells;
};

inline constexpr Box kWholeCell{{0, 0}, {1, 1}};

/// A cell of the lattice stands both for the point at its lower left corner and for the positions
/// in it.
class SetCover {
 public:
  /// The lattice has `steps` steps to a range, at most `kTileSide`.
  SetCover(const Patch& patch, const LeastNeed& needs, const PossiblePositions& positions,
           int steps, Watch& watch);

  /// About the number of tiles that the constructor would make, at a fraction of its cost.
  static std::size_t tilesFor(const Patch& patch, int steps);

  const Grid& lattice() const { return lattice_; }
  /// Holds every point with a need, and every position in range of one.
  const TileSet& tileSet() const { return tileSet_; }
  const Field<std::uint8_t>& needs() const { return needs_; }

  /// The sum of weight times need.
  double worth(const Field<float>& weights) const;

  /// With each cell of the tile cut into `parts` by `parts`: row by row, 1 for the parts that could
  /// hold a station.
  std::vector<std::uint8_t> openParts(TilePlace place, int parts) const;
  /// The points in range of some position in `part`, a part of the unit cell.
  Stencil stencilOf(const Box& part) const;

 private:
  PossiblePositions positions_;
  Metric metric_;
  Grid lattice_;
  double rangeInSteps_;
  TileSet tileSet_;
  Field<std::uint8_t> needs_;
};

}  // namespace stationlayout::bounds
