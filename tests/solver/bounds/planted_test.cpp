// Sites made to measure for a layout: the required ground is just what that layout covers. Its
// stations stand off every grid, so a bound that rounds the wrong way anywhere exceeds their count.
#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "bounds/area.h"
#include "solver/bounds/trial.h"

namespace stationlayout::bounds {
namespace {

constexpr double kRange = 100;

/// Entry i holds the cells that lie wholly in range of more than i of the stations.
std::vector<CellSet> coveredCells(const Trial& trial, const std::vector<ExistingStation>& all) {
  const Grid& grid = trial.problem.waivedGrid;
  std::vector<CellSet> covered(trial.site.redundancy);
  for (const auto& [position, range] : all) {
    const Point centre = grid.toCells(position);
    const double reach = range / grid.cellSize;
    std::vector<CellRun> runs;
    for (CellIndex row = ceilToCell(centre.y - reach); row + 1 <= centre.y + reach; ++row) {
      const double rise = std::max(centre.y - row, row + 1 - centre.y);
      const double half =
          trial.site.shape == Shape::square ? reach : std::sqrt(reach * reach - rise * rise);
      runs.push_back({row, ceilToCell(centre.x - half), floorToCell(centre.x + half)});
    }
    const CellSet zone(std::move(runs));
    for (std::size_t i = covered.size() - 1; i > 0; --i) {
      covered[i] = covered[i].unitedWith(covered[i - 1].intersectedWith(zone));
    }
    covered[0] = covered[0].unitedWith(zone);
  }
  return covered;
}

void requireOnlyWhatIsCovered(Trial& trial, const std::vector<Point>& layout) {
  std::vector<ExistingStation> all = trial.site.existing;
  for (const Point position : layout) all.push_back({position, kRange});
  const std::vector<CellSet> covered = coveredCells(trial, all);
  const Point size = trial.problem.waivedGrid.toCells(boundsOf(trial.site.area).max);
  std::vector<CellRun> rows(ceilToCell(size.y));
  for (CellIndex row = 0; row < size.y; ++row) rows[row] = {row, 0, ceilToCell(size.x)};
  const CellSet everything(std::move(rows));
  trial.problem.waived = everything.without(covered.front());
  trial.problem.partlyWaived = everything.without(covered.back());
}

/// One building over the whole area, with courtyards whose centres alone are safe.
Footprint allBut(const std::vector<Point>& layout, const Box& area, Shape shape, double setback) {
  const Box outer = area.grown(kRange);
  Polygon block = rectangle(outer.min, outer.width(), outer.height());
  for (const Point p : layout) {
    const double side = 2 * setback + 0.002;
    const double turn = shape == Shape::square ? std::numbers::pi / 4 : p.x;
    block.rings.push_back(regularPolygon(p, side / std::numbers::sqrt2, 4, turn).rings.front());
  }
  return {block, setback};
}

std::vector<Point> scatter(Dice& dice, const Box& box, std::size_t count) {
  std::vector<Point> layout;
  while (layout.size() < count) {
    const Point p = dice.in(box);
    const auto isNear = [&](Point other) { return Metric(Shape::square).length(other - p) < 45; };
    if (std::ranges::none_of(layout, isNear)) layout.push_back(p);
  }
  return layout;
}

class Planted : public testing::TestWithParam<int> {};

TEST_P(Planted, TheBoundNeverExceedsTheLayout) {
  Dice dice(GetParam());
  const Shape shape = GetParam() % 3 == 0 ? Shape::square : Shape::circle;
  Site site =
      openSite({rectangle(kCorner, dice.between(300, 620), dice.between(300, 620))}, shape, kRange);
  const Box box = boundsOf(site.area);
  const std::vector<Point> layout = scatter(dice, box, 3 + dice.below(14));
  site.resolution = dice.between(0.7, 9);
  site.types.front().setback = 30;
  site.redundancy = std::max(1, dice.below(4));
  for (int i = dice.below(6); i > 2; --i) {
    site.existing.push_back({dice.in(box.grown(50)), dice.between(20, 180)});
  }
  const int restriction = GetParam() % 4;
  if (restriction == 1) site.footprints = {allBut(layout, box, shape, dice.between(0, 15))};
  if (restriction == 2) site.noGo = {allBut(layout, box, shape, 0).outline};
  if (restriction == 3) site.candidates = layout;

  Trial trial(site);
  requireOnlyWhatIsCovered(trial, layout);
  const int bound = trial.bound();
  EXPECT_LE(bound, std::ssize(layout));
  if (restriction != 0 && site.existing.empty()) {
    EXPECT_GE(bound, 0.6 * layout.size());
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, Planted, testing::Range(0, kFewSites ? 4 : 36));

std::vector<Point> honeycomb(const Box& box, double radius) {
  std::vector<Point> layout;
  for (int row = 0; 1.5 * row * radius <= box.height(); ++row) {
    for (int half = row % 2; half * radius * std::numbers::sqrt3 / 2 <= box.width(); half += 2) {
      layout.push_back(box.min + radius * Point{half * std::numbers::sqrt3 / 2, 1.5 * row});
    }
  }
  return layout;
}

int hexagonBoundOf(Trial& trial) {
  return hexagonBound(splitIntoPatches(trial.site, *trial.coverage, trial.watch).front(),
                      LeastNeed(trial.problem), trial.watch);
}

TEST(PlantedHoneycomb, TheHexagonBoundAllowsForHolesOfAnySize) {
  for (const double spacing : {0.98, 1.0, 1.02, 1.08, 1.16}) {
    Trial trial(openSite({rectangle(kCorner, 2000, 2000)}, Shape::circle, kRange));
    const std::vector<Point> layout = honeycomb(boundsOf(trial.site.area), spacing * kRange);
    requireOnlyWhatIsCovered(trial, layout);
    EXPECT_LE(hexagonBoundOf(trial), std::ssize(layout)) << spacing;
    EXPECT_GE(hexagonBoundOf(trial), 0.75 * layout.size()) << spacing;
  }
}

TEST(PlantedHoneycomb, TheHexagonBoundCountsExistingStations) {
  Site site = openSite({rectangle(kCorner, 2000, 2000)}, Shape::circle, kRange);
  std::vector<Point> layout = honeycomb(boundsOf(site.area), 0.98 * kRange);
  while (site.existing.size() < 60) {
    site.existing.push_back({layout.back(), kRange});
    layout.pop_back();
  }
  Trial trial(site);
  requireOnlyWhatIsCovered(trial, layout);
  EXPECT_LE(hexagonBoundOf(trial), std::ssize(layout));
  EXPECT_GE(hexagonBoundOf(trial), 0.75 * layout.size());
}

TEST(PlantedChain, TheHexagonBoundAllowsForARoundOutline) {
  // Discs in a row cover far more than a hexagon each; only the outline pays for that.
  std::vector<Polygon> discs(40);
  for (int i = 0; i < 40; ++i) {
    discs[i] = regularPolygon(kCorner + 2 * kRange * i * direction(0.3), kRange, 200);
  }
  Trial trial(openSite(discs, Shape::circle, kRange));
  EXPECT_EQ(hexagonBoundOf(trial), 40);
}

}  // namespace
}  // namespace stationlayout::bounds
