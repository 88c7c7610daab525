#include "bounds/certificate.h"

#include <algorithm>

#include "bounds/vector_loops.h"
#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

/// Keeps a weight from being rounded up when it is stored.
constexpr double kBelowRounding = 1 - 1e-7;

/// Scales the weights so that nine tiles of them sum to under 2^31: every load is then exact.
Field<std::int32_t> toIntegers(const Field<float>& weights) {
  double heaviestTile = 0;
  for (const Tile<float>& tile : weights) {
    double sum = 0;
    for (const float weight : tile) sum += std::max(weight, 0.0F);
    heaviestTile = std::max(heaviestTile, sum);
  }
  const double scale = heaviestTile > 0 ? 2e9 / 9 / heaviestTile : 0;
  Field<std::int32_t> integers(weights.size());
  for (std::size_t tile = 0; tile < weights.size(); ++tile) {
    std::ranges::transform(weights[tile], integers[tile].begin(), [&](float weight) {
      return static_cast<std::int32_t>(scale * std::max(weight, 0.0F));
    });
  }
  return integers;
}

/// For each cell, at least the weight that a station anywhere in it covers.
Field<std::int32_t> heaviestLoads(const SetCover& cover, const Field<std::int32_t>& weights,
                                  int parts, Watch& watch) {
  const Grid unitCell{{}, 1.0 / parts};
  std::vector<Stencil> stencils(static_cast<std::size_t>(parts) * parts);
  for (int part = 0; part < parts * parts; ++part) {
    stencils[part] =
        cover.stencilOf(unitCell.boxOf({part / parts, part % parts, part % parts + 1}));
  }
  Field<std::int32_t> heaviest(weights.size());
  parallelFor(weights.size(), [&](std::size_t tile) {
    watch.throwIfCancelled();
    const std::vector<std::uint8_t> open = cover.openParts(cover.tileSet().place(tile), parts);
    const StencilSums sums(cover.tileSet().around(tile, weights), stencils.front().radius);
    Tile<std::int32_t> loads;
    for (int part = 0; part < parts * parts; ++part) {
      sums.sumUnder(stencils[part], loads);
      for (int cell = 0; cell < kTileCells; ++cell) {
        const int row = cell / kTileSide * parts + part / parts;
        const int column = cell % kTileSide * parts + part % parts;
        const int isOpen = open[row * kTileSide * parts + column];
        heaviest[tile][cell] = std::max(heaviest[tile][cell], isOpen * loads[cell]);
      }
    }
  });
  return heaviest;
}

}  // namespace

void certify(const SetCover& cover, Field<float>& weights, int parts, Watch& watch) {
  const Field<std::int32_t> integers = toIntegers(weights);
  const Field<std::int32_t> loads = heaviestLoads(cover, integers, parts, watch);
  const Stencil cellsInRange = cover.stencilOf(kWholeCell).mirrored();
  parallelFor(weights.size(), [&](std::size_t tile) {
    watch.throwIfCancelled();
    const auto heaviest = largestUnder(cellsInRange, cover.tileSet().around(tile, loads));
    for (int cell = 0; cell < kTileCells; ++cell) {
      const std::int32_t weight = integers[tile][cell];
      const double share = 1.0 * weight / std::max({heaviest[cell], weight, 1});
      weights[tile][cell] = static_cast<float>(kBelowRounding * share);
    }
  });
}

}  // namespace stationlayout::bounds
