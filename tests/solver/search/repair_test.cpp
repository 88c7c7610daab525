#include "stationlayout/repair.h"

#include <gtest/gtest.h>

#include "solver/towns.h"

namespace stationlayout {
namespace {

/// A strip that stations cover when they stand at most 199 m apart.
Site strip(double length) {
  return {.area = {towns::rectangle(0, 0, length, 10)}, .types = {{100, 0}}, .resolution = 1};
}

int movedIn(const Repair& mended, std::span<const PlannedStation> planned) {
  int moved = 0;
  for (std::size_t i = 0; i < mended.origins.size(); ++i) {
    const auto origin = mended.origins[i];
    if (origin && mended.layout.stations[i].position != planned[*origin].station.position) ++moved;
  }
  return moved;
}

Point placeOf(const Repair& mended, std::size_t origin) {
  return mended.layout.stations
      .at(std::ranges::find(mended.origins, origin) - mended.origins.begin())
      .position;
}

TEST(Repair, MovesOneStationRatherThanAddOne) {
  const std::vector<PlannedStation> planned = {
      {{{90, 5}}}, {{{200, 5}}}, {{{450, 5}}}, {{{620, 5}}}};
  const Repair mended = repair(strip(700), planned);
  EXPECT_EQ(mended.layout.stations.size(), 4);
  EXPECT_EQ(movedIn(mended, planned), 1);
}

TEST(Repair, MovesANewStationBeforeASurveyedOne) {
  for (const std::size_t surveyed : {0, 1}) {
    std::vector<PlannedStation> planned = {{{{40, 5}}}, {{{260, 5}}}};
    planned[surveyed].isSurveyed = true;
    const Repair mended = repair(strip(300), planned);
    EXPECT_EQ(mended.layout.stations.size(), 2);
    EXPECT_EQ(placeOf(mended, surveyed), planned[surveyed].station.position);
  }
}

TEST(Repair, AddsWhereNoMoveWouldDo) {
  const std::vector<PlannedStation> planned = {{{{99, 5}}}, {{{491, 5}}}};
  const Repair mended = repair(strip(590), planned);
  EXPECT_EQ(mended.layout.stations.size(), 3);
  EXPECT_EQ(movedIn(mended, planned), 0);
}

TEST(Repair, KeepsAStationThatIsNotNeeded) {
  Site site = strip(150);
  site.closures = {{{{{{20, 5}}}}, 15}};
  const std::vector<PlannedStation> planned = {{{{75, 5}}},
                                               {.station = {{20, 5}}, .mustMove = true}};
  const Repair mended = repair(site, planned);
  ASSERT_EQ(mended.layout.stations.size(), 2);
  EXPECT_GE(towns::distance(Shape::circle, placeOf(mended, 1), {20, 5}), 15);
}

TEST(Repair, ABudgetIncludesThePlannedStations) {
  const std::vector<PlannedStation> planned = {{{{99, 5}}}};
  const Repair mended = repair(strip(900), planned, {.maxStations = 3});
  EXPECT_EQ(mended.layout.stations.size(), 3);
  EXPECT_EQ(movedIn(mended, planned), 0);
}

}  // namespace
}  // namespace stationlayout
