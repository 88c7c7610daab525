// The parts of the set-cover bound, each against a plain count.
#include "bounds/certificate.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>

#include "bounds/vector_loops.h"
#include "bounds/weights.h"
#include "solver/bounds/trial.h"

namespace stationlayout::bounds {
namespace {

template <typename Check>
void onEveryInstructionSet(const Check& check) {
  for (auto left = hwy::SupportedTargets() & HWY_TARGETS; left != 0; left &= left - 1) {
    hwy::SetSupportedTargetsForTest(left & -left);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Stencil, SumsAndMaximaMatchAPlainLoop) {
  Dice dice(1);
  const auto places = placesAround({});
  const TileSet tileSet({places.begin(), places.end()});
  Field<std::int32_t> field(9);
  for (auto& tile : field) std::ranges::generate(tile, [&] { return dice.below(50000); });
  const Surroundings tiles = tileSet.around(4, field);

  for (const double reach : {0.9, 7.3, 16.0, 63.99}) {
    const Stencil stencil =
        Stencil::reachedFrom({{0.25, 0.5}, {0.5, 0.75}}, Metric(Shape::circle), reach);
    const Tile<std::int32_t> largest = largestUnder(stencil, tiles);
    for (const int cell : {0, 63, 1234, kTileCells - 64, kTileCells - 1}) {
      int sum = 0;
      int most = 0;
      for (const Stencil::Column& column : stencil.columns) {
        for (int rise = column.low; rise <= column.high; ++rise) {
          const int x = 64 + cell % 64 + column.x;
          const int y = 64 + cell / 64 + rise;
          const int value = field[y / 64 * 3 + x / 64][y % 64 * 64 + x % 64];
          sum += value;
          most = std::max(most, value);
        }
      }
      EXPECT_EQ(largest[cell], most) << reach;
      onEveryInstructionSet([&] {
        Tile<std::int32_t> sums;
        StencilSums(tiles, stencil.radius).sumUnder(stencil, sums);
        EXPECT_EQ(sums[cell], sum) << reach;
      });
    }
  }
}

class Certificate : public testing::TestWithParam<Shape> {
 protected:
  /// The weight that a station at `position` covers.
  double loadAt(Point position, const Field<float>& weights) const {
    const Point centre = cover.lattice().toCells(position);
    double load = 0;
    for (int row = std::max(0, floorToCell(centre.y) - kSteps); row < centre.y + kSteps; ++row) {
      for (int x = std::max(0, floorToCell(centre.x) - kSteps); x < centre.x + kSteps; ++x) {
        const Point point = cover.lattice().toMetres({1.0 * x, 1.0 * row});
        const auto tile = cover.tileSet().find({row / kTileSide, x / kTileSide});
        if (!tile || Metric(GetParam()).length(point - position) > 100) continue;
        load += weights[*tile][row % kTileSide * kTileSide + x % kTileSide];
      }
    }
    return load;
  }

  void expectNoStationCoversMoreThanOne(Field<float> weights) {
    certify(cover, weights, 3, trial.watch);
    double heaviest = 0;
    for (int i = 0; i < 5000; ++i) {
      heaviest = std::max(heaviest, loadAt(dice.in(patch.box), weights));
    }
    EXPECT_LE(heaviest, 1);
    EXPECT_GT(heaviest, 0.95);
  }

  static constexpr int kSteps = 9;
  Dice dice{2};
  Trial trial{openSite({rectangle(kCorner, 900, 800)}, GetParam(), 100)};
  Patch patch = splitIntoPatches(trial.site, *trial.coverage, trial.watch).front();
  SetCover cover{patch,
                 LeastNeed(trial.problem),
                 {trial.raster.grid, trial.raster.touched},
                 kSteps,
                 trial.watch};
};

TEST_P(Certificate, HoldsForTheWeightsFound) {
  expectNoStationCoversMoreThanOne(*findWeights(cover, 60, trial.watch));
}

TEST_P(Certificate, HoldsForWildWeights) {
  Field<float> weights(cover.tileSet().size());
  for (Tile<float>& tile : weights) {
    std::ranges::generate(tile, [&] { return dice.below(40) == 0 ? dice.between(-1e9, 1e12) : 0; });
  }
  expectNoStationCoversMoreThanOne(weights);
}

TEST_P(Certificate, WeightsAreTheSameOnEveryInstructionSet) {
  const auto expected = findWeights(cover, 30, trial.watch);
  onEveryInstructionSet([&] { EXPECT_TRUE(findWeights(cover, 30, trial.watch) == expected); });
}

INSTANTIATE_TEST_SUITE_P(Shapes, Certificate, testing::Values(Shape::circle, Shape::square));

}  // namespace
}  // namespace stationlayout::bounds
