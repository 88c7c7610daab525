#include "bounds/weights.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "bounds/vector_loops.h"
#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

// The rounds converge while the product of the two rates stays well below 4 / (1 + 2 * lead). It
// pays to give most of that product to the stations. On Helsinki at `fast`, these values prove 80.8
// stations; rates of 1.2 and -1.2 prove 49.9, and no lead 76.6.
constexpr Step kStationStep{.rate = 3, .lead = 0.3F};
constexpr Step kWeightStep{.rate = -0.5F};
constexpr float kLeastShareOfEven = 1e-3F;

/// The stations or the weights.
class Unknowns {
 public:
  Unknowns(const Field<std::uint8_t>& targets, Stencil stencil, Step step)
      : targets_(targets),
        stencil_(std::move(stencil)),
        step_(step),
        blocks_(targets.size()),
        values_(targets.size()),
        published_(targets.size()) {
    const float even = 1.0F / stencil_.size();
    step_.least = kLeastShareOfEven * even;
    for (std::size_t tile = 0; tile < targets.size(); ++tile) {
      blocks_[tile] = blocksInUse(targets[tile]);
      for (int cell = 0; cell < kTileCells; ++cell) {
        values_[tile][cell] = targets[tile][cell] > 0 ? even : 0;
        published_[tile][cell] = static_cast<std::int32_t>(kUnit * values_[tile][cell]);
      }
    }
  }

  const Tile<float>& update(const Unknowns& other, const TileSet& tileSet, std::size_t tile) {
    const Blocks blocks = blocks_[tile];
    if (blocks == 0) return values_[tile];
    Tile<std::int32_t> sums;
    StencilSums(tileSet.around(tile, other.published_), stencil_.radius)
        .sumUnder(stencil_, sums, blocks);
    step_.apply(sums, targets_[tile], values_[tile], published_[tile], blocks);
    return values_[tile];
  }

 private:
  const Field<std::uint8_t>& targets_;
  Stencil stencil_;
  Step step_;
  std::vector<Blocks> blocks_;
  Field<float> values_;
  /// What the other side sees of the values.
  Field<std::int32_t> published_;
};

Field<std::uint8_t> openCells(const SetCover& cover, Watch& watch) {
  Field<std::uint8_t> open(cover.tileSet().size());
  parallelFor(open.size(), [&](std::size_t tile) {
    watch.throwIfCancelled();
    std::ranges::copy(cover.openParts(cover.tileSet().place(tile), 1), open[tile].begin());
  });
  return open;
}

}  // namespace

std::optional<Field<float>> findWeights(const SetCover& cover, int rounds, Watch& watch) {
  const TileSet& tileSet = cover.tileSet();
  const Field<std::uint8_t> open = openCells(cover, watch);
  // The stencil is that of a whole cell. With a smaller one, weight would gather just outside it,
  // and `certify` would scale that weight down again.
  const Stencil stencil = cover.stencilOf(kWholeCell);
  Unknowns stations(open, stencil, kStationStep);
  Unknowns weights(cover.needs(), stencil.mirrored(), kWeightStep);

  Field<float> mean(tileSet.size());
  const int firstCounted = rounds * 2 / 5;
  const float share = 1.0F / (rounds - firstCounted);
  for (int round = 0; round < rounds; ++round) {
    if (watch.shouldStop()) return {};
    parallelFor(tileSet.size(), [&](std::size_t tile) { stations.update(weights, tileSet, tile); });
    parallelFor(tileSet.size(), [&](std::size_t tile) {
      const Tile<float>& values = weights.update(stations, tileSet, tile);
      if (round < firstCounted) return;
      for (int cell = 0; cell < kTileCells; ++cell) mean[tile][cell] += share * values[cell];
    });
  }
  return mean;
}

}  // namespace stationlayout::bounds
