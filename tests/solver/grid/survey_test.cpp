#include <gtest/gtest.h>

#include "solver/towns.h"
#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

using towns::rectangle;

double areaOf(const Raster& raster) {
  double cells = 0;
  for (const CellRun& run : raster.runs) cells += run.end - run.begin;
  return cells * raster.cellSize * raster.cellSize;
}

Site withBlock(double side, Shape shape) {
  return {.area = {rectangle(0, 0, 400, 400)},
          .footprints = {{rectangle(77, 77, 77 + side, 77 + side)}},
          .shape = shape,
          .types = {{100, 0, 1}},
          .resolution = 1};
}

TEST(Survey, OpenGroundNeedsNoRange) {
  const Survey result = survey({.area = {rectangle(0, 0, 500, 300)}});
  EXPECT_TRUE(result.feasible);
  EXPECT_EQ(result.neededRange, 0);
  EXPECT_TRUE(result.keepOut.runs.empty());
}

TEST(Survey, SquaresReachIntoABlockOfExactlyTheirSize) {
  EXPECT_TRUE(survey(withBlock(200, Shape::square)).feasible);
  EXPECT_FALSE(survey(withBlock(201, Shape::square)).feasible);
  EXPECT_TRUE(solve(withBlock(200, Shape::square), {.effort = Effort::fast}).survey.feasible);
}

TEST(Survey, FindsTheUnreachableCoreAndARangeThatReachesIt) {
  for (const Shape shape : {Shape::circle, Shape::square}) {
    Site site = withBlock(260, shape);
    const Survey result = survey(site);
    EXPECT_FALSE(result.feasible);
    EXPECT_GE(areaOf(result.unreachable), 60 * 60);
    EXPECT_LE(areaOf(result.unreachable), 61.5 * 61.5);
    EXPECT_NEAR(*result.neededRange, 130.3, 0.3);
    site.types[0].range = *result.neededRange;
    EXPECT_TRUE(survey(site).feasible);
  }
}

TEST(Survey, TheNeededRangeOfAnyTownIsEnoughAndNearlyTheLeast) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Site site = towns::randomTown(seed, seed < 4 ? Shape::circle : Shape::square);
    const double needed = *survey(site).neededRange;
    site.types[0].range = needed;
    EXPECT_TRUE(survey(site).feasible) << seed;
    site.types[0].range = 0.99 * needed - *site.resolution / 8;
    EXPECT_FALSE(survey(site).feasible) << seed;
  }
}

TEST(Survey, StationsMayNotStandOutsideTheAreaToReachItsBorder) {
  Site site = withBlock(0, Shape::square);
  site.footprints = {{rectangle(-20, -20, 120, 420)}};
  EXPECT_NEAR(areaOf(survey(site).unreachable), 20 * 400, 200);
}

TEST(Survey, AnExistingStationReachesWhatNoNewOneCan) {
  Site site = withBlock(260, Shape::circle);
  site.existing = {{{207, 207}, 45}};
  EXPECT_TRUE(survey(site).feasible);
}

TEST(Survey, WithNoLegalPositionAllIsUnreachable) {
  Site site = withBlock(0, Shape::circle);
  site.footprints = {{rectangle(-1, -1, 401, 401)}};
  const Layout layout = solve(site, {.effort = Effort::fast});
  EXPECT_TRUE(layout.stations.empty());
  EXPECT_FALSE(layout.survey.neededRange);
  EXPECT_NEAR(areaOf(layout.survey.unreachable), 400 * 400, 1);
}

Error refusalOf(const Site& site, const Options& options = {}) {
  try {
    validate(site, options);
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("The site was accepted.");
}

TEST(Validate, RefusesBadNumbers) {
  const Site good = withBlock(10, Shape::circle);
  for (const StationType type :
       {StationType{100, 100, 1}, {NAN, 0, 1}, {100, -1, 1}, {100, 1, 0}, {INFINITY, 1, 1}}) {
    Site site = good;
    site.types = {type};
    EXPECT_EQ(refusalOf(site).kind, Error::Kind::invalidInput);
  }
  EXPECT_EQ(refusalOf({}).kind, Error::Kind::invalidInput);
  EXPECT_EQ(refusalOf(good, {.maxStations = 3, .targetShare = 0.5}).kind,
            Error::Kind::unsupportedOption);
}

TEST(Validate, SaysWhichOptionsDoNotCombine) {
  using enum Error::Cause;
  Site site = withBlock(10, Shape::circle);
  EXPECT_EQ(refusalOf(site, {.maxStations = -1}).facts.cause, other);
  EXPECT_EQ(refusalOf(site, {.maxStations = 3, .targetShare = 1}).facts.cause,
            budgetWithTargetShare);
  site.redundancy = 2;
  EXPECT_EQ(refusalOf(site, {.maxOverlap = 1}).facts.cause, overlapCapBelowRedundancy);
  site.types.emplace_back();
  EXPECT_EQ(refusalOf(site, {.maxStations = 3}).facts.cause, budgetWithSeveralTypes);
}

TEST(Validate, NamesAResolutionAndARangeThatFit) {
  Site site{.area = {rectangle(0, 0, 2e5, 2e5)}, .types = {{50, 0, 1}}, .resolution = 0.1};
  EXPECT_EQ(refusalOf(site).kind, Error::Kind::tooManyCells);
  EXPECT_EQ(refusalOf(site).facts.cause, Error::Cause::gridTooLarge);
  site.resolution = refusalOf(site).wouldFit;
  EXPECT_EQ(refusalOf(site).facts.cause, Error::Cause::rangeTooShort);
  EXPECT_EQ(refusalOf(site).kind, Error::Kind::tooManyStations);
  site.types[0].range = *refusalOf(site).wouldFit;
  EXPECT_NO_THROW(validate(site));
}

TEST(DefaultResolution, FollowsTheRangeButFitsIntoAThinArea) {
  EXPECT_EQ(defaultResolution({.area = {rectangle(0, 0, 3000, 3000)}}), 2);
  EXPECT_EQ(defaultResolution({.area = {rectangle(0, 0, 3000, 3)}}), 0.2);
}

}  // namespace
}  // namespace stationlayout
