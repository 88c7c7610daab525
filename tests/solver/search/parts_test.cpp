#include <gtest/gtest.h>

#include <array>
#include <numbers>

#include "run/parallel.h"
#include "search/construction.h"
#include "search/corner_finder.h"
#include "search/windows.h"
#include "search/witness_search.h"
#include "solver/search/contract.h"
#include "solver/towns.h"

namespace stationlayout::search {
namespace {

/// A site, taken as far as a `Problem`.
struct Prepared {
  explicit Prepared(Site given, std::optional<int> maxOverlap = {})
      : site(std::move(given)),
        raster(rasterizeSite(site, watch)),
        model(site, *coverage, raster),
        attainable(findAttainableNeed(model, watch)),
        snapper(raster, raster.legal[0].cells, site.types[0].range, watch),
        problem{site, model, attainable, {&snapper, 1}, maxOverlap, model.existing} {}

  Site site;
  Watch watch;
  std::unique_ptr<const Coverage> coverage = coverageOf(site);
  SiteRaster raster;
  SiteModel model;
  AttainableNeed attainable;
  Snapper snapper;
  Problem problem;
};

TEST(Snapper, GivesLegalPositionsThatAreNearlyTheNearest) {
  for (const double range : {40.0, 400.0}) {
    Site site = towns::randomTown(1, Shape::circle);
    site.types[0].range = range;
    const Prepared prepared(site);
    const Positions& positions = prepared.model.positions[0];
    const double block = range > 100 ? 3.5 : 0.5;
    std::mt19937 random(1);
    for (int trial = 0; trial < 2000; ++trial) {
      const Point point{385000 + towns::uniform(random, -45, 45),
                        6671000 + towns::uniform(random, -45, 45)};
      const std::optional<Point> snapped = prepared.snapper.snap(point);
      ASSERT_TRUE(snapped);
      ASSERT_TRUE(positions.nearest(*snapped, kTolerance));
      const Point nearest = positions.nearest(point)->nearestTo(point);
      ASSERT_LE(length(*snapped - point), length(nearest - point) + 3 * block);
    }
  }
}

TEST(Snapper, SnapsManyPointsAsItDoesOne) {
  const Prepared prepared(towns::randomTown(1, Shape::circle));
  std::mt19937 random(2);
  std::array<Point, 500> points;
  std::vector<Point> oneByOne;
  for (Point& point : points) {
    point = {385000 + towns::uniform(random, -900, 900),
             6671000 + towns::uniform(random, -900, 900)};
    if (const auto snapped = prepared.snapper.snap(point)) oneByOne.push_back(*snapped);
  }
  std::vector<Point> together;
  prepared.snapper.snapAll(points, [&](Point snapped) { together.push_back(snapped); });
  EXPECT_FALSE(together.empty());
  EXPECT_EQ(together, oneByOne);
}

TEST(FlawFinder, FindsAGapOfTenMicronsAndNoFalseOne) {
  for (const Shape shape : {Shape::circle, Shape::square}) {
    const Prepared prepared(
        {.area = {towns::rectangle(0, 0, 90, 90)}, .shape = shape, .types = {{100, 0, 1}}});
    FlawFinder finder(prepared.model, prepared.attainable.need);
    const auto gapWith = [&](double extra) {
      std::vector<Reach> reaches;
      for (const Point way : {Point{70, 70}, {-70, 70}, {70, -70}, {-70, -70}}) {
        reaches.push_back({Point{41.3, 47.1} + way, Metric(shape).length(way) + extra});
      }
      return finder.deepestGap(prepared.model.area.tiles().front(), reaches);
    };
    EXPECT_TRUE(gapWith(-1e-5));
    EXPECT_FALSE(gapWith(0));
  }
}

TEST(CornerFinder, ACircleHoldsTheCornersExactlyWhenItLeavesNoGap) {
  const Prepared prepared(
      {.area = {towns::rectangle(-200, -200, 200, 200)}, .types = {{100, 0, 1}}});
  const Region region = Region::whole(prepared.problem);
  CornerFinder corners(prepared.problem, region);
  FlawFinder flaws(prepared.model, prepared.attainable.need);
  const Piece middle{{{-110, -110}, {110, 110}}, {}};
  std::mt19937 random(1);
  const auto jitter = [&](double most) {
    return Point{towns::uniform(random, -most, most), towns::uniform(random, -most, most)};
  };

  int sound = 0;
  constexpr int kRings = 300;
  for (int ring = 0; ring < kRings; ++ring) {
    SearchState state(prepared.problem, region.bounds);
    state.add({{0, 0}, 0});
    std::vector<Reach> reaches;
    for (int i = 0; i < 6; ++i) {
      const double angle = i * std::numbers::pi / 3;
      reaches.push_back({160 * Point{std::cos(angle), std::sin(angle)} + jitter(2), 100});
      state.add({reaches.back().centre, 0});
    }
    const std::span<const Point> found = corners.cornersOf(state, 0);
    ASSERT_EQ(found.size(), 6U);
    reaches.push_back({jitter(25), 100});
    const bool holdsAll = std::ranges::all_of(
        found, [&](Point corner) { return length(corner - reaches.back().centre) <= 100; });
    ASSERT_EQ(holdsAll, !flaws.deepestGap(middle, reaches)) << ring;
    sound += holdsAll ? 1 : 0;
  }
  EXPECT_GT(sound, kRings / 10);
  EXPECT_LT(sound, kRings * 9 / 10);
}

TEST(CornerFinder, LeavesACrowdToTheWitnesses) {
  for (const int crowd : {12, 400}) {
    Site site{.area = {towns::rectangle(-300, -300, 300, 300)}, .types = {{100, 0, 1}}};
    for (int i = 0; i < crowd; ++i) {
      const double angle = 2 * std::numbers::pi * i / crowd;
      site.existing.push_back({160 * Point{std::cos(angle), std::sin(angle)}, 100});
    }
    const Prepared prepared(site);
    const Region region = Region::whole(prepared.problem);
    SearchState state(prepared.problem, region.bounds);
    state.add({{0, 0}, 0});
    CornerFinder corners(prepared.problem, region);
    EXPECT_EQ(corners.cornersOf(state, 0).size(), crowd == 12 ? 12U : 0U);
  }
}

TEST(SearchState, WaivesOnlyTheMarginsThatAreMissed) {
  const Prepared prepared({.area = {towns::rectangle(0, 0, 200, 200)}, .types = {{100, 0, 1}}});
  SearchState state(prepared.problem, prepared.model.area.bounds());
  state.add({{0, 0}, 0});
  for (const double x : {98.0, 99.5, 100.5}) state.addWitness({.point = {x, 0}, .margin = 1});
  ASSERT_EQ(state.violated().size(), 2U);
  state.waiveMissedMargins();
  EXPECT_EQ(state.violated(), std::vector{2});
  EXPECT_EQ(state.witnesses()[0].margin, 1);
  EXPECT_TRUE(state.isConsistent());
}

TEST(SearchState, KeepsItsWitnessesWhenAllMembersAreReplaced) {
  const Prepared prepared({.area = {towns::rectangle(0, 0, 600, 200)}, .types = {{100, 0, 2}}});
  SearchState state(prepared.problem, prepared.model.area.bounds());
  for (const double x : {100.0, 300.0, 500.0}) {
    state.add({{x, 100}, 0});
    state.addWitness({.point = {x, 50}, .weight = x});
  }
  state.assign(std::vector<Station>{{{490, 90}, 0}, {{110, 90}, 0}});
  EXPECT_EQ(state.violated(), std::vector{1});
  EXPECT_EQ(state.lossPerCost(0), 250);
  EXPECT_EQ(state.lossPerCost(1), 50);
  EXPECT_TRUE(state.isConsistent());
}

TEST(SearchState, StaysConsistentThroughASearch) {
  for (const int redundancy : {1, 2}) {
    Site site = towns::randomTown(2, Shape::circle);
    site.redundancy = redundancy;
    site.separation = 2;
    Prepared prepared(site, 2 + 2 * redundancy);
    const Region region = Region::whole(prepared.problem);
    WitnessSearch search(prepared.problem, region, construct(prepared.problem, {}, prepared.watch),
                         0.002, 1);
    for (int slice = 0; slice < 20; ++slice) {
      search.run(200, 0, prepared.watch);
      ASSERT_TRUE(search.state().isConsistent()) << redundancy << ", " << slice;
    }
  }
}

TEST(Windows, KeepALargeLayoutValidAndTheSameOnAnyNumberOfThreads) {
  for (const int redundancy : {1, 2}) {
    Prepared prepared({.area = {{{{{0, 0}, {500, 40}, {460, 300}, {30, 380}}}}},
                       .types = {{25, 0, 1}},
                       .resolution = 1,
                       .redundancy = redundancy,
                       .separation = 4});
    const auto start = construct(prepared.problem, {}, prepared.watch);
    const auto improvedOn = [&](int threads) {
      Layout layout;
      withThreads(threads, [&] {
        layout.stations =
            improveInWindows(prepared.problem, start, 0,
                             {.stepsPerStation = 60.0 / redundancy, .watch = &prepared.watch});
      });
      layout.survey.underReached =
          prepared.attainable.need.underReached().toRaster(prepared.attainable.need.grid());
      return layout;
    };
    const Layout layout = improvedOn(2);
    EXPECT_LT(layout.stations.size(), start.size());
    EXPECT_TRUE(keepsContract(prepared.site, {}, layout));
    EXPECT_EQ(improvedOn(1).stations, layout.stations);
  }
}

}  // namespace
}  // namespace stationlayout::search
