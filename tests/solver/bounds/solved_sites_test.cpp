// The bound on built-up sites: within `solve`, on several threads, and when a run is ended.
#include <gtest/gtest.h>

#include <atomic>

#include "bounds/weights.h"
#include "run/parallel.h"
#include "solver/bounds/trial.h"

namespace stationlayout::bounds {
namespace {

/// Tilted blocks in a seven-sided area, dense enough that the set cover gives the best bound.
Site builtUpSite(int seed) {
  Dice dice(seed);
  Site site = openSite({regularPolygon(kCorner, 260, 7, seed)},
                       seed % 2 == 0 ? Shape::circle : Shape::square, 100);
  site.types.front().setback = 12;
  for (int i = 0; i < 30; ++i) {
    const Point centre = dice.in(boundsOf(site.area));
    const double size = dice.between(20, 55);
    site.footprints.push_back({regularPolygon(centre, size, 4, dice.between(0, 2))});
  }
  return site;
}

class FinerResolution : public testing::TestWithParam<int> {};

// A finer grid has more legal positions and less unreachable ground, so its layout is a safe cover
// of the ground that the coarse run requires.
TEST_P(FinerResolution, FindsNoLayoutBelowTheBound) {
  Site site = builtUpSite(GetParam());
  site.resolution = 8;
  const Layout coarse = solve(site, {.effort = Effort::fast});
  site.resolution = 0.5;
  const Layout fine = solve(site, {.effort = Effort::fast});
  EXPECT_LE(coarse.lowerBound.value(), std::ssize(fine.stations));
  EXPECT_LE(fine.lowerBound.value(), std::ssize(fine.stations));
  EXPECT_GE(fine.lowerBound.value(), 0.65 * fine.stations.size());
}

INSTANTIATE_TEST_SUITE_P(Seeds, FinerResolution, testing::Range(0, kFewSites ? 1 : 6));

TEST(Threads, DoNotChangeTheWeights) {
  Trial trial(builtUpSite(0));
  const SetCover cover(splitIntoPatches(trial.site, *trial.coverage, trial.watch).front(),
                       LeastNeed(trial.problem),
                       {trial.raster.grid, trial.raster.legal.front().cells}, 30, trial.watch);
  std::optional<Field<float>> alone;
  std::optional<Field<float>> together;
  withThreads(1, [&] { alone = findWeights(cover, 40, trial.watch); });
  withThreads(2, [&] { together = findWeights(cover, 40, trial.watch); });
  EXPECT_TRUE(alone.has_value() && alone == together);
}

int boundWhenAsked(Trial& trial, Request request, int afterPolls) {
  std::atomic<int> polls = 0;
  Watch watch({.poll = [&] { return ++polls > afterPolls ? request : Request::proceed; }});
  return lowerBound(trial.problem, 1000, Effort::fast, watch);
}

TEST(Ending, AStopKeepsTheBestBoundSoFar) {
  Trial trial(builtUpSite(0));
  const int full = trial.bound();
  for (const int polls : {0, 200, 350}) {
    const int early = boundWhenAsked(trial, Request::keepBest, polls);
    EXPECT_GE(early, 7);
    EXPECT_LE(early, full);
  }
}

TEST(Ending, ACancelThrows) {
  Trial trial(builtUpSite(0));
  for (const int polls : {0, 200, 350}) {
    EXPECT_THROW(boundWhenAsked(trial, Request::cancel, polls), Cancelled);
  }
}

}  // namespace
}  // namespace stationlayout::bounds
