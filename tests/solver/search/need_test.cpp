// The need depends on the site alone, and every layout meets it.
#include <gtest/gtest.h>

#include "model/attainable_need.h"
#include "model/under_reached.h"
#include "solver/search/contract.h"
#include "solver/towns.h"

namespace stationlayout::search {
namespace {

using towns::rectangle;

void expectSame(const Raster& a, const Raster& b) {
  EXPECT_EQ(a.origin, b.origin);
  EXPECT_EQ(a.cellSize, b.cellSize);
  EXPECT_TRUE(a.runs == b.runs);
}

void expectSame(const Survey& a, const Survey& b) {
  EXPECT_EQ(a.resolution, b.resolution);
  EXPECT_EQ(a.feasible, b.feasible);
  EXPECT_EQ(a.neededRange, b.neededRange);
  expectSame(a.keepOut, b.keepOut);
  expectSame(a.unreachable, b.unreachable);
  expectSame(a.underReached, b.underReached);
  EXPECT_EQ(a.unusableCandidates, b.unusableCandidates);
}

/// The cells that are under-reached only because other ground wants the same positions.
std::int64_t cellsLostToRivalry(const Site& site) {
  Watch watch;
  const SiteRaster raster = rasterizeSite(site, watch);
  const auto coverage = coverageOf(site);
  const SiteModel model(site, *coverage, raster);
  const Need need = findAttainableNeed(model, watch).need;
  return need.underReached().without(underReachedCells(model, watch).back()).cellCount();
}

/// One building with one courtyard, which is hardly wider than the separation. The area's rim is
/// about a range away, so its sides want stations at different ends of the courtyard. A station in
/// the middle, or an existing one, reaches everything once.
Site courtyard(unsigned seed) {
  std::mt19937 random(seed);
  Polygon block = rectangle(-90, -90, 90, 90);
  block.rings.push_back(towns::star(random, {}, 7, 9, 8));
  Site site{.area = {{{towns::star(random, {}, 56, 60, 12)}}},
            .footprints = {{block}},
            .shape = seed % 4 == 3 ? Shape::square : Shape::circle,
            .types = {{60.5, 0.5, 1}},
            .resolution = 0.5,
            .redundancy = 2,
            .separation = towns::uniform(random, 9, 12)};
  if (seed % 2 == 1) {
    site.area = {rectangle(-64, -64, 64, 64)};
    site.existing = {{{30, 0}, 200}, {{32, 0}, 40}};
    site.redundancy = seed % 3 == 0 ? 2 : 3;
  }
  if (seed % 5 == 2) site.types.push_back({45, 0, 0.6});
  if (seed % 5 == 4) site.hazardShape = Shape::square;
  if (seed % 6 == 5) {
    std::ranges::generate(site.candidates.emplace(60), [&] {
      return Point{towns::uniform(random, -8, 8), towns::uniform(random, -8, 8)};
    });
  }
  return site;
}

class ScarceGround : public testing::TestWithParam<unsigned> {};

TEST_P(ScarceGround, EveryOptionMeetsTheNeedOfTheSite) {
  const unsigned seed = GetParam();
  const Site site = courtyard(seed);
  const Survey alone = survey(site, {.threads = 1});

  std::vector<Options> variants = {
      {.effort = Effort::fast, .seed = seed},
      {.effort = Effort::thorough, .seed = seed + 1, .timeLimit = 0},
      {.effort = Effort::fast, .seed = seed + 2, .targetShare = 0.7},
      {.effort = Effort::fast, .seed = seed + 3, .maxOverlap = 4 * site.redundancy + 2}};
  if (site.types.size() == 1) variants.push_back({.effort = Effort::fast, .maxStations = 2});
  if (seed % 4 == 0) variants.push_back({.effort = Effort::balanced});
  for (const Options& options : variants) {
    Layout layout = solve(site, options);
    expectSame(layout.survey, alone);
    layout.survey = alone;
    EXPECT_TRUE(keepsContract(site, options, layout));
  }
}

// All twelve sites take half a minute, and ten to twenty times as long under a sanitizer.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr unsigned kSites = 5;
#else
constexpr unsigned kSites = 12;
#endif
INSTANTIATE_TEST_SUITE_P(Seeds, ScarceGround, testing::Range(0U, kSites));

TEST(Need, TheScarceSitesDoHoldRivalGround) {
  int rivalries = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    rivalries += cellsLostToRivalry(courtyard(seed)) > 0 ? 1 : 0;
  }
  EXPECT_GE(rivalries, 6);
}

/// A street 2 m wide and 200 m long, with stations only at the given distances along it.
Site street(const std::vector<double>& candidates) {
  Site site{.area = {rectangle(0, 0, 200, 2)}, .types = {{100, 0, 1}}, .redundancy = 2};
  site.candidates.emplace();
  for (const double x : candidates) site.candidates->push_back({x, 1});
  return site;
}

TEST(Need, ExcusesNothingWhereTheStationsOnlyHaveToBeChosenWell) {
  // The candidate at 22 is nearest to much of the street, and blocks both of its neighbours.
  const Site site = street({15, 22, 29, 171, 178, 185});
  const Layout layout = solve(site, {.effort = Effort::fast});
  EXPECT_TRUE(layout.survey.feasible);
  EXPECT_EQ(layout.stations.size(), 4U);
}

TEST(Need, ExcusesOneOfTwoRivalsAndNotBoth) {
  // The west end wants a second station at 96, and the east end wants one at 104.
  Site site = street({20, 96, 104, 180});
  site.area = {rectangle(-2, 0, 2, 2), rectangle(19, 0, 181, 2), rectangle(198, 0, 202, 2)};
  const Layout layout = solve(site, {.effort = Effort::fast});
  const auto isExcused = [&](double x) {
    return towns::distanceTo(Shape::circle, layout.survey.underReached, {x, 1}) < 5;
  };
  EXPECT_NE(isExcused(0), isExcused(200));
  EXPECT_FALSE(isExcused(100));
  EXPECT_TRUE(keepsContract(site, {}, layout));
}

TEST(Need, NeverExcusesTheOnlyStationOfReachableGround) {
  Site site = street({96, 104});
  site.area = {rectangle(-2, 0, 202, 2)};
  EXPECT_FALSE(survey(site).feasible);
  EXPECT_EQ(solve(site, {.effort = Effort::fast, .maxStations = 2}).survey.feasible, false);
  try {
    solve(site, {.effort = Effort::fast});
    FAIL() << "Each end needs its own candidate, and the two are too close.";
  } catch (const Error& error) {
    EXPECT_EQ(error.facts.cause, Error::Cause::noLayoutWithSeparation);
    EXPECT_TRUE(error.where);
  }
}

TEST(Need, IsTheSameForThePapersMethods) {
  const Site site{.area = {rectangle(0, 0, 300, 200)},
                  .footprints = {{rectangle(100, 80, 130, 120)}},
                  .shape = Shape::square,
                  .types = {{60, 5, 1}}};
  for (const Method method : {Method::greedy, Method::checkerboard, Method::strips}) {
    expectSame(solve(site, {method, Effort::fast}).survey, survey(site));
  }
}

}  // namespace
}  // namespace stationlayout::search
