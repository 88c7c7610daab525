#include "raster/cell_set.h"

#include <gtest/gtest.h>

#include <random>

namespace stationlayout {
namespace {

constexpr int kSide = 16;

CellSet randomCells(std::mt19937& random) {
  std::vector<CellRun> runs(random() % 20);
  for (CellRun& run : runs) {
    run.row = static_cast<int>(random() % kSide) - 4;
    run.begin = static_cast<int>(random() % kSide) - 4;
    run.end = run.begin + static_cast<int>(random() % 6);
  }
  return CellSet(runs);
}

template <typename Expected>
void expectCells(const CellSet& cells, const Expected& expected) {
  for (int row = -kSide; row < 2 * kSide; ++row) {
    for (int column = -kSide; column < 2 * kSide; ++column) {
      ASSERT_EQ(cells.contains(column, row), expected(column, row)) << column << ", " << row;
    }
  }
}

TEST(CellSet, CombinesLikeASetOfCells) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const CellSet a = randomCells(random);
    const CellSet b = randomCells(random);
    expectCells(a.unitedWith(b),
                [&](int x, int y) { return a.contains(x, y) || b.contains(x, y); });
    expectCells(a.intersectedWith(b),
                [&](int x, int y) { return a.contains(x, y) && b.contains(x, y); });
    expectCells(a.without(b), [&](int x, int y) { return a.contains(x, y) && !b.contains(x, y); });
  }
}

TEST(CellSet, GrowsByTheDistanceBetweenCentres) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const Shape shape = trial % 2 == 0 ? Shape::circle : Shape::square;
    const CellSet cells = randomCells(random);
    expectCells(cells.grown(Metric(shape), 3.7), [&](int x, int y) {
      return std::ranges::any_of(cells.runs(), [&](const CellRun& run) {
        const Point offset{1.0 * x - std::clamp(x, run.begin, run.end - 1), 1.0 * y - run.row};
        return Metric(shape).length(offset) <= 3.7;
      });
    });
  }
}

TEST(CellSet, CoversABoxOnlyWithEveryCellOfItsInterior) {
  const CellSet cells({{0, 0, 3}, {1, 0, 3}, {2, 1, 3}});
  EXPECT_TRUE(cells.covers({{0, 0}, {3, 2}}));
  EXPECT_FALSE(cells.covers({{0, 0}, {3.01, 2}}));
  EXPECT_FALSE(cells.covers({{0.5, 0}, {3, 2.01}}));
}

}  // namespace
}  // namespace stationlayout
