// The two loops in which the set-cover bound spends its time, in vector code chosen at run time.
// No lane depends on another, so the results are the same on every processor.
#pragma once

#include <hwy/aligned_allocator.h>

#include <cstdint>

#include "bounds/tiles.h"

namespace stationlayout::bounds {

/// One bit for each block of 16 by 4 cells of a tile. The loops skip blocks that hold no ground, so
/// that a thin or small patch does not pay for whole tiles.
using Blocks = std::uint64_t;
inline constexpr Blocks kAllBlocks = ~Blocks{0};

/// Those with a cell that is not 0.
Blocks blocksInUse(const Tile<std::uint8_t>& tile);

/// Sums under stencils, at two look-ups for each column of the stencil.
class StencilSums {
 public:
  StencilSums(const Surroundings& tiles, int radius);

  /// For each cell of the middle tile. Exact where the sum fits its type.
  void sumUnder(const Stencil& stencil, Tile<std::int32_t>& sums, Blocks blocks = kAllBlocks) const;

 private:
  int radius_;
  /// Running sums up each lattice column, from `radius_` rows below the middle tile.
  hwy::AlignedFreeUniquePtr<std::int32_t[]> table_;
};

/// The integer that stands for 1 in a `Step`'s sums and output.
inline constexpr float kUnit = 1 << 24;

/// Multiplies each value by about exp(rate * (sum / target - 1)); a target of 0 keeps it at 0.
struct Step {
  float rate = 1;
  /// No value falls below this, so that any can grow again.
  float least = 0;
  /// The output runs ahead of the new value by this many times its change.
  float lead = 0;

  void apply(const Tile<std::int32_t>& sums, const Tile<std::uint8_t>& targets, Tile<float>& values,
             Tile<std::int32_t>& output, Blocks blocks) const;
};

}  // namespace stationlayout::bounds
