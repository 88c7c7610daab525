#include <gmock/gmock.h>

#include <algorithm>
#include <numbers>

#include "engine/geometry/shapes.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

TEST(Shares, TheMostUsefulStationIsBuiltFirst) {
  const Auditor auditor = auditorOf(openGround(1000, 1000));
  // A quarter of a disc, a whole one, the same again, and half of one.
  const auto shares =
      auditor.sharesWhileBuilding(stationsAt({{0, 0}, {500, 500}, {500, 500}, {0, 500}}, 100));
  const std::vector<double> discs = {0, 1, 1.5, 1.75, 1.75};
  ASSERT_EQ(shares.size(), discs.size());
  for (std::size_t i = 0; i < discs.size(); ++i) {
    EXPECT_EQ(shares[i].stations, i);
    EXPECT_NEAR(shares[i].share, discs[i] * std::numbers::pi / 100, 1e-6);
  }
}

TEST(Shares, StartFromTheExistingStationsAndEndAtTheAuditsFigure) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    Dice dice(seed);
    const Box town{{0, 0}, {400, 400}};
    Inputs inputs{.area = layerOf(Role::area, {dice.star({200, 200}, 250, 12)})};
    if (seed % 4 >= 2) {
      inputs.demand = layerOf(Role::demand, {dice.star(dice.pointIn(town), 150, 7),
                                             dice.star(dice.pointIn(town), 20, 5)});
      for (int id = 3; id < 20; ++id) inputs.demand->add(id, toWkb(dice.pointIn(town)));
    }
    const Auditor auditor = auditorOf(
        inputs,
        {.shape = seed % 2 == 0 ? Shape::circle : Shape::square, .redundancy = 1 + dice.below(3)});
    std::vector<Point> positions(15);
    for (Point& position : positions) position = dice.pointIn(town);
    std::vector<StationRecord> stations = stationsAt(positions, 90);
    for (int i = 0; i < 4; ++i) stations[i].existing = true;
    const auto shareOf = [&](std::ptrdiff_t count) {
      const Figures figures = auditor.judge({stations.begin(), stations.begin() + count}).figures;
      return figures.demandPercent.value_or(figures.coveredPercent) / 100;
    };

    const auto shares = auditor.sharesWhileBuilding(stations);
    ASSERT_EQ(shares.size(), 12);
    EXPECT_TRUE(std::ranges::is_sorted(shares, {}, &ShareAtCount::share)) << seed;
    EXPECT_NEAR(shares.front().share, shareOf(4), 1e-5) << seed;
    EXPECT_NEAR(shares.back().share, shareOf(15), 1e-5) << seed;
  }
}

}  // namespace
}  // namespace stationlayout::engine
