#include "stationlayout/solve.h"

#include <gtest/gtest.h>

#include <atomic>

#include "solver/search/contract.h"
#include "solver/towns.h"

namespace stationlayout::search {
namespace {

using towns::rectangle;

const Options kFast{.effort = Effort::fast};

Shape shapeFor(unsigned seed) { return seed / 2 % 2 == 0 ? Shape::circle : Shape::square; }

Layout solveAndJudge(const Site& site, const Options& options = kFast,
                     const Control& control = {}) {
  Layout layout = solve(site, options, control);
  EXPECT_TRUE(keepsContract(site, options, layout));
  return layout;
}

class RandomTown : public testing::TestWithParam<unsigned> {};

TEST_P(RandomTown, KeepsTheContract) {
  const Site site = towns::randomTown(GetParam(), shapeFor(GetParam()));
  Layout layout = solveAndJudge(site);

  // The judge can fail a layout.
  layout.stations.pop_back();
  layout.lowerBound.reset();
  layout.survey.unreachable.runs.clear();
  EXPECT_FALSE(keepsContract(site, kFast, layout));
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomTown, testing::Range(0U, 12U));

class TownWithRules : public testing::TestWithParam<unsigned> {};

TEST_P(TownWithRules, KeepsTheContract) {
  const unsigned seed = GetParam();
  Site site = towns::randomTown(100 + seed, shapeFor(seed));
  std::mt19937 random(seed);
  const auto somewhere = [&] {
    return Point{385000 + towns::uniform(random, -130, 130),
                 6671000 + towns::uniform(random, -130, 130)};
  };
  Options options = kFast;
  site.noGo = {{{towns::star(random, somewhere(), 20, 30, 5)}}};
  site.footprints[seed].setback = 25;
  if (seed % 2 == 1) site.existing = {{somewhere(), 30}, {somewhere(), 70}};
  if (seed % 3 == 0) site.redundancy = 2;
  if (seed % 3 == 1) site.types.push_back({22, 1, 0.4});
  if (seed % 4 == 2) options.maxOverlap = 3 + 2 * site.redundancy;
  if (seed % 5 == 0) std::ranges::generate(site.candidates.emplace(200), somewhere);
  if (seed % 7 == 4) options.targetShare = 0.8;
  site.separation = 3;
  EXPECT_TRUE(solveAndJudge(site, options).survey.underReached.runs ==
              survey(site).underReached.runs);
}

INSTANTIATE_TEST_SUITE_P(Seeds, TownWithRules, testing::Range(0U, 12U));

TEST(Search, TheHazardZoneMayHaveTheOtherShape) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    Site site = towns::randomTown(seed, shapeFor(seed));
    site.hazardShape = shapeFor(seed + 2);
    site.types[0].setback = 5;
    const Raster keepOut = solveAndJudge(site).survey.keepOut;
    site.hazardShape.reset();
    EXPECT_FALSE(keepOut.runs == survey(site).keepOut.runs);
    site.shape = shapeFor(seed + 2);
    EXPECT_TRUE(keepOut.runs == survey(site).keepOut.runs);
  }
}

TEST(Search, TheHazardShapeJudgesCandidatesAndTheReachShapeCovers) {
  // The candidate is 4 m from the house along each axis, and 50 m from the area's sides.
  Site site{.area = {rectangle(0, 0, 100, 100)},
            .footprints = {{rectangle(54, 54, 60, 60)}},
            .shape = Shape::square,
            .types = {{50, 5, 1}},
            .candidates = {{{50, 50}}}};
  EXPECT_EQ(survey(site).unusableCandidates.size(), 1U);
  site.hazardShape = Shape::circle;
  const Layout layout = solveAndJudge(site);
  EXPECT_TRUE(layout.survey.feasible);
  EXPECT_EQ(layout.stations.size(), 1U);
  EXPECT_EQ(layout.lowerBound, 1);
}

TEST(Search, SquaresTileAnOpenRectangleExactlyAndKnowIt) {
  const Site site{
      .area = {rectangle(0, 0, 1000, 600)}, .shape = Shape::square, .types = {{100, 0, 1}}};
  const Layout layout = solveAndJudge(site, {.effort = Effort::thorough});
  EXPECT_EQ(layout.stations.size(), 15);
  EXPECT_EQ(layout.lowerBound, 15);
}

TEST(Search, SquaresKeepTheirRowsWhenTheyStepAroundBuildings) {
  Site site{.area = {rectangle(0, 0, 1100, 800)}, .shape = Shape::square, .types = {{100, 2, 1}}};
  std::mt19937 random(5);
  for (int i = 0; i < 300; ++i) {
    const Point at{towns::uniform(random, 0, 1100), towns::uniform(random, 0, 800)};
    site.footprints.push_back({{{towns::star(random, at, 5, 12, 4)}}});
  }
  EXPECT_EQ(solveAndJudge(site).stations.size(), 6 * 4);
}

TEST(Search, MatchesTheProvenCoversOfASquare) {
  for (const auto& [count, radius] : {std::pair(3U, 503.892), {5U, 326.161}, {7U, 274.292}}) {
    const Site site{.area = {rectangle(0, 0, 1000, 1000)}, .types = {{1.005 * radius, 0, 1}}};
    EXPECT_EQ(solveAndJudge(site).stations.size(), count);
  }
}

TEST(Search, ADiagonalStripTakesOneRow) {
  const Site site{.area = {{{{{0, 0}, {3000, 4000}, {2976, 4018}, {-24, 18}}}}},
                  .types = {{100, 0, 1}}};
  EXPECT_EQ(solveAndJudge(site).stations.size(), 26);
}

TEST(Search, PatchesFarApartCostNoMoreThanTheirGround) {
  const Site site{.area = {rectangle(0, 0, 100, 100), rectangle(3e5, 4e5, 3e5 + 100, 4e5 + 100)},
                  .types = {{80, 0, 1}},
                  .resolution = 1};
  EXPECT_EQ(solveAndJudge(site).stations.size(), 2);
}

TEST(Search, ALongRangeStillFindsTheOneLegalCourtyard) {
  Polygon block = rectangle(-10, -10, 1010, 1010);
  block.rings.push_back(rectangle(700, 300, 705, 305).rings[0]);
  const Site site{.area = {rectangle(0, 0, 1000, 1000)},
                  .footprints = {{block}},
                  .types = {{3000, 2, 1}},
                  .resolution = 1};
  EXPECT_EQ(solveAndJudge(site).stations.size(), 1);
}

TEST(Search, ACompleteNetworkGetsNoStation) {
  Site site = towns::randomTown(1, Shape::circle);
  for (const Station& station : solve(site, kFast).stations) {
    site.existing.push_back({station.position, site.types[0].range});
  }
  EXPECT_TRUE(solveAndJudge(site).stations.empty());
}

TEST(Search, SaysSoWhenItFindsNoCoverWithinTheCap) {
  const Site site{.area = {rectangle(0, 0, 300, 100)}, .types = {{100, 0, 1}}};
  try {
    solve(site, {.effort = Effort::fast, .maxOverlap = 1});
    FAIL() << "Discs that do not meet cannot state a rectangle.";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind, Error::Kind::noLayoutFound);
    EXPECT_EQ(error.facts.cause, Error::Cause::noLayoutWithinOverlapCap);
  }
}

TEST(Search, ABudgetUnderACapCoversWhatItCan) {
  const Site site{.area = {rectangle(0, 0, 600, 400)}, .types = {{90, 0, 1}}};
  const Layout layout =
      solveAndJudge(site, {.effort = Effort::fast, .maxStations = 4, .maxOverlap = 1});
  ASSERT_EQ(layout.stations.size(), 4);
  EXPECT_NEAR(layout.shares.at(4).share, 4 * std::numbers::pi * 90 * 90 / (600 * 400), 0.005);
}

TEST(Search, GivesTheSameLayoutOnAnyNumberOfThreads) {
  const Site site = towns::randomTown(4, Shape::circle);
  const Layout layout = solve(site, kFast, {.threads = 1});
  EXPECT_EQ(solve(site, kFast, {.threads = 2}).stations, layout.stations);
  EXPECT_NE(solve(site, {.effort = Effort::fast, .seed = 2}).stations, layout.stations);
}

TEST(Search, AnEarlyEndStillGivesAValidLayout) {
  const Site site = towns::randomTown(2, Shape::circle);
  EXPECT_TRUE(solveAndJudge(site, {.effort = Effort::thorough, .timeLimit = 0}).endedEarly);
  const Control keepBest{.poll = [] { return Request::keepBest; }};
  EXPECT_TRUE(solveAndJudge(site, {.effort = Effort::thorough}, keepBest).endedEarly);
}

TEST(Search, CanBeCancelledAtAnyPoll) {
  const Site site = towns::randomTown(2, Shape::circle);
  for (const int patience : {0, 5, 50, 500, 2000}) {
    std::atomic<int> polls = 0;
    const Control control{
        .poll = [&] { return polls++ < patience ? Request::proceed : Request::cancel; }};
    EXPECT_THROW(solve(site, {.effort = Effort::thorough}, control), Cancelled);
  }
}

TEST(Search, ReportsRisingProgressAndAFallingCount) {
  std::vector<Progress> reports;
  const Layout layout = solve(towns::randomTown(1, Shape::circle), kFast,
                              {.report = [&](const Progress& p) { reports.push_back(p); }});
  EXPECT_TRUE(std::ranges::is_sorted(reports, {}, &Progress::fraction));
  std::erase_if(reports, [](const Progress& p) { return !p.stations; });
  EXPECT_TRUE(std::ranges::is_sorted(reports, std::greater(), &Progress::stations));
  EXPECT_EQ(reports.back().stations, layout.stations.size());
}

}  // namespace
}  // namespace stationlayout::search
