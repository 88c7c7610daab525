// Runs for demand and for the least range, on sites too large for brute force.
#include <gtest/gtest.h>

#include "solver/demand/hamlet.h"
#include "stationlayout/least_range.h"

namespace stationlayout::hamlet {
namespace {

Site village(int candidates) {
  Site site = randomSite(1, 150, candidates);
  site.types[0].range = 45;
  return site;
}

void expectTheSameOnAnyThreads(const Site& site, const Options& options) {
  const Layout alone = solve(site, options, {.threads = 1});
  const Layout shared = solve(site, options, {.threads = 2});
  EXPECT_FALSE(alone.stations.empty());
  EXPECT_EQ(alone.stations, shared.stations);
  EXPECT_EQ(alone.lowerBound, shared.lowerBound);
  EXPECT_EQ(alone.bestPossibleShare, shared.bestPossibleShare);
}

TEST(DemandRun, RepeatsOnAnyThreads) {
  Site site = village(100);
  expectTheSameOnAnyThreads(site, {.effort = Effort::fast, .maxStations = 10});
  expectTheSameOnAnyThreads(site, {.effort = Effort::fast, .targetShare = 1});
  site = randomSite(1, 40, 25);
  site.types[0].capacity = 50;
  expectTheSameOnAnyThreads(site, {.effort = Effort::fast, .targetShare = 0.9});
}

TEST(DemandRun, SpendsNoStationOnDemandOutOfReach) {
  // The block reaches far beyond the area, and one station covers nearly all that any can.
  const Site site{.area = {towns::rectangle(0, 0, 20, 20)},
                  .types = {{100, 0}},
                  .demand = {{towns::rectangle(60, 5, 400, 15)}}};
  const Layout layout = solve(site, {.effort = Effort::fast, .targetShare = 1});
  EXPECT_EQ(layout.stations.size(), 1);
  EXPECT_EQ(layout.lowerBound, 1);
  EXPECT_EQ(towns::distanceTo(Shape::circle, layout.survey.unreachableDemand, {121, 10}), 0);
  EXPECT_GT(towns::distanceTo(Shape::circle, layout.survey.unreachableDemand, {118, 10}), 0);
}

TEST(DemandRun, StacksStationsWhereOneCannotServeAPoint) {
  Site site = randomSite(1, 1, 0);
  site.demand[0].weight = 250;
  site.types[0].capacity = 100;
  site.existing = {{.position = pointOf(site.demand[0]), .range = 10, .capacity = 60}};
  const Layout layout = solve(site, {.effort = Effort::fast, .targetShare = 1});
  EXPECT_EQ(layout.stations.size(), 2);
  EXPECT_EQ(layout.lowerBound, 2);
}

TEST(DemandRun, KeepsAValidLayoutWhenTimeRunsOut) {
  Site site = village(0);
  const Layout layout =
      solve(site, {.effort = Effort::thorough, .timeLimit = 1e-6, .targetShare = 1});
  EXPECT_TRUE(layout.endedEarly);
  EXPECT_EQ(weightReached(site, layout.stations), totalWeight(site));
}

TEST(LeastRange, MeetsTheProvenOptimaOfTheSquare) {
  const Site site{.area = {towns::rectangle(0, 0, 1000, 1000)}, .types = {{1, 0}}};
  for (const auto& [count, radius] : {std::pair(2, 559.017), {3, 503.891}, {5, 326.160}}) {
    const LeastRange found = leastRange(site, {.effort = Effort::fast, .maxStations = count});
    EXPECT_GE(found.range, radius);
    EXPECT_LE(found.range, 1.001 * radius);
  }
}

TEST(LeastRange, KeepsClearOfBuildingsAndExcusesNothing) {
  const Site site = towns::randomTown(2, Shape::circle);
  const Options options{.effort = Effort::fast, .maxStations = 5};
  const LeastRange found = leastRange(site, options, {.threads = 2});
  EXPECT_EQ(found.layout.stations.size(), 5);
  for (const Station& station : found.layout.stations) {
    for (const Footprint& footprint : site.footprints)
      EXPECT_GE(towns::distanceTo(site.shape, footprint.outline, station.position),
                site.types[0].setback - 1e-6);
  }
  std::mt19937 random(1);
  for (int i = 0; i < 20000; ++i) {
    const Point point{385000 + towns::uniform(random, -120, 120),
                      6671000 + towns::uniform(random, -120, 120)};
    const auto reaches = [&](const Station& station) {
      return towns::distance(site.shape, station.position, point) <= found.range;
    };
    ASSERT_TRUE(!towns::inside(site.area[0], point) ||
                std::ranges::any_of(found.layout.stations, reaches));
  }
  EXPECT_EQ(leastRange(site, options, {.threads = 1}).layout.stations, found.layout.stations);
}

TEST(LeastRange, RefusesWhatItCannotDo) {
  const Site site = village(0);
  EXPECT_THROW(leastRange(site, {}), Error);
  EXPECT_THROW(leastRange(site, {.maxStations = 3, .maxOverlap = 2}), Error);
}

}  // namespace
}  // namespace stationlayout::hamlet
