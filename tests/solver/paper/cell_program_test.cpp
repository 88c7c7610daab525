#include "paper/cell_program.h"

#include <gtest/gtest.h>

#include <map>

#include "solver/paper/oracles.h"

namespace stationlayout::paper {
namespace {

constexpr Length kRange = 8;

std::vector<Rect> scatteredAround(const Rect& cell, Dice& dice) {
  std::vector<Spot> spots(dice.roll(1, 16));
  const Rect near = cell.grown(kRange);
  for (Spot& spot : spots) {
    spot = {dice.roll(near.x.begin, near.x.end), dice.roll(near.y.begin, near.y.end)};
  }
  return squaresAt(spots, kRange);
}

/// Scattered squares seldom need more than four. Here small bites from two opposite corners only
/// just meet along a diagonal, and two more plug its ends.
std::vector<Rect> facingAcross(const Rect& cell, Dice& dice) {
  const Length width = sizeOf(cell.x);
  const Length height = sizeOf(cell.y);
  const Length slack = dice.roll(1, 4);
  std::vector<Spot> spots;
  for (Length count = dice.roll(6, 22); count > 0; --count) {
    const Length x = dice.roll(1, width - 1);
    const Length y = height - x * height / width;
    const Length past = dice.roll(0, slack);
    spots.push_back(dice.roll(0, 1) == 0 ? Spot{x - kRange, y + past - kRange}
                                         : Spot{x + kRange, y - past + kRange});
  }
  spots.push_back({dice.roll(2, 6) - kRange, height - dice.roll(2, 6) + kRange});
  spots.push_back({width - dice.roll(2, 6) + kRange, dice.roll(2, 6) - kRange});
  if (dice.roll(0, 1) == 0) {
    for (Spot& spot : spots) spot.x = width - spot.x;
  }
  return squaresAt(spots, kRange);
}

TEST(CellProgram, EqualsBruteForceInEveryCaseOfTheRecurrence) {
  Dice dice(3);
  Watch watch;
  std::map<Case, int> uses;
  std::map<int, int> optima;
  for (int i = 0; i < 6000; ++i) {
    const Length least = i % 2 == 0 ? 1 : 12;
    const Rect cell{{0, dice.roll(least, 2 * kRange)}, {0, dice.roll(least, 2 * kRange)}};
    const std::vector<Rect> squares =
        i % 2 == 0 ? scatteredAround(cell, dice) : facingAcross(cell, dice);
    const std::optional<CellCover> cover = coverCell(cell, squares, watch);
    const std::optional<int> optimum = leastCover(cell, squares);
    ++optima[optimum.value_or(0)];
    ASSERT_EQ(cover.has_value(), optimum.has_value()) << "instance " << i;
    if (!cover) continue;

    ASSERT_EQ(std::ssize(cover->chosen), *optimum) << "instance " << i;
    std::vector<Rect> chosen;
    for (const std::size_t square : cover->chosen) chosen.push_back(squares[square]);
    ASSERT_TRUE(coversAll(cell, chosen)) << "instance " << i;
    for (const Case kind : cover->cases) ++uses[kind];
  }
  for (int kind = 0; kind <= static_cast<int>(Case::fourCorners); ++kind) {
    EXPECT_GE(uses[static_cast<Case>(kind)], 5) << "case " << kind;
  }
  for (int optimum = 0; optimum <= 9; ++optimum) EXPECT_GE(optima[optimum], 5) << optimum;
}

TEST(CellProgram, PassesOverASquareThatCoversASide) {
  const Rect cell{{0, 16}, {0, 16}};
  const std::vector<Spot> spots = {{-7, 8}, {0, 0}, {16, 0}, {0, 16}, {16, 16}};
  Watch watch;
  EXPECT_EQ(coverCell(cell, squaresAt(spots, kRange), watch)->cases,
            std::vector{Case::fourCorners});
}

TEST(CellProgram, SeesTheHoleInAPinwheel) {
  const Rect cell{{0, 16}, {0, 16}};
  const std::vector<Spot> spots = {{1, -1}, {17, 1}, {15, 17}, {-1, 15}};
  Watch watch;
  EXPECT_FALSE(coverCell(cell, squaresAt(spots, kRange), watch));
}

TEST(CellProgram, SolvesALongStaircase) {
  constexpr Length kSteps = 60;
  const LegalRows band = steppedBand(kSteps);
  const Rect middle = Rect{{kSteps, 2 * kSteps}, {kSteps, 2 * kSteps}}.grown(-1);
  Watch watch;
  const std::optional<CellCover> cover =
      coverCell(middle, squaresAt(legalSpots(band), kSteps), watch);
  // No square reaches two of the unit squares on the diagonal, and taking sides in turn is enough.
  EXPECT_EQ(std::ssize(cover.value().chosen), kSteps - 2);
}

}  // namespace
}  // namespace stationlayout::paper
