// Open ground, where the optimum or a record is known.
#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <string>

#include "solver/bounds/trial.h"

namespace stationlayout::bounds {
namespace {

/// The bound as `solve` asks for it, once it has a layout of `count` stations.
int boundAgainst(int count, Site site) {
  Trial trial(std::move(site));
  return lowerBound(trial.problem, count, Effort::fast, trial.watch);
}

TEST(OpenRectangle, SquaresMeetTheCount) {
  if (kFewSites) GTEST_SKIP() << "too many sites for ThreadSanitizer";
  for (const double range : {20.0, 33.3, 5000.0}) {
    for (const double extra : {0.0, 0.001, 0.7 * range, 1.999 * range}) {
      const int over = extra > 0 ? 1 : 0;
      const Polygon area = rectangle(kCorner, 6 * range + extra, 4 * range + extra);
      EXPECT_EQ(Trial(openSite({area}, Shape::square, range)).bound(), (3 + over) * (2 + over))
          << "range " << range << ", extra " << extra;
    }
  }
}

TEST(OpenRectangle, RedundancyMultipliesTheCountOfSquares) {
  Site site = openSite({rectangle(kCorner, 500, 300)}, Shape::square, 100);
  site.redundancy = 3;
  EXPECT_EQ(Trial(site).bound(), 18);
}

TEST(OpenRectangle, CirclesPassTheHexagonBoundAndStayUnderAHoneycomb) {
  // 24 rows of 20 or 21 stations cover this exactly. Fejes Tóth's bound is 474.
  const Polygon area = rectangle(kCorner, 20 * 100 * std::numbers::sqrt3, 100 + 23 * 150);
  const int bound = Trial(openSite({area}, Shape::circle, 100)).bound();
  EXPECT_GT(bound, 474);
  EXPECT_LE(bound, 492);
}

TEST(SmallArea, OneWhereOneDoesAndTwoJustPastIt) {
  const auto boundFor = [](double width, double height) {
    return Trial(openSite({rectangle(kCorner, width, height)}, Shape::circle, 100)).bound();
  };
  EXPECT_EQ(boundFor(0.5, 0.5), 1);
  EXPECT_EQ(boundFor(160, 120), 1);
  EXPECT_EQ(boundFor(160.01, 120), 2);
}

TEST(SmallArea, TwoForATriangleWhoseCornersShareStationsInPairs) {
  const Polygon triangle = regularPolygon(kCorner, 114, 3, 0.2);
  EXPECT_EQ(Trial(openSite({triangle}, Shape::circle, 100)).bound(Effort::balanced), 2);
}

TEST(ScatteredArea, PlotsOverARangeApartNeedAStationEach) {
  std::vector<Polygon> plots(50);
  for (int i = 0; i < 50; ++i) plots[i] = rectangle(kCorner + Point{111.0 * i, 0}, 10, 10);
  EXPECT_EQ(Trial(openSite(plots, Shape::circle, 100)).bound(), 50);
}

TEST(ScatteredArea, PlotsWithinARangeShareOne) {
  const std::vector plots{rectangle(kCorner, 1, 1), rectangle(kCorner + Point{99, 0}, 1, 1),
                          rectangle(kCorner + Point{198, 0}, 1, 1)};
  EXPECT_EQ(Trial(openSite(plots, Shape::circle, 100)).bound(), 1);
}

TEST(ScatteredArea, FarPatchesAddUp) {
  const Polygon here = rectangle(kCorner, 500, 400);
  const Polygon there = rectangle(kCorner + Point{1e5, 1e5}, 500, 400);
  EXPECT_EQ(Trial(openSite({here, there}, Shape::circle, 100)).bound(),
            2 * Trial(openSite({here}, Shape::circle, 100)).bound());
}

TEST(ThinArea, ALongDiagonalStripMeetsTheCount) {
  const Point along = 20050 * direction(0.6);
  const Point across = 4 * direction(0.6 + std::numbers::pi / 2);
  const Polygon strip{{{kCorner, kCorner + along, kCorner + along + across, kCorner + across}}};
  EXPECT_EQ(boundAgainst(101, openSite({strip}, Shape::circle, 100)), 101);
}

TEST(ExistingStations, TakeTheirShareOfTheCount) {
  Site site = openSite({rectangle(kCorner, 600, 400)}, Shape::square, 100);
  site.existing = {{kCorner + Point{200, 200}, 200}};
  EXPECT_EQ(Trial(site).bound(), 2);
  site.existing.push_back({kCorner + Point{900, 200}, 500});
  EXPECT_EQ(Trial(site).bound(), 0);
}

TEST(WaivedGround, NeedsNoStation) {
  Trial trial(openSite({rectangle(kCorner, 90, 90)}, Shape::circle, 100));
  trial.problem.waived = CellSet({{0, 0, 1}}).grown(Metric(Shape::square), 200);
  trial.problem.partlyWaived = trial.problem.waived;
  EXPECT_EQ(trial.bound(), 0);
}

TEST(CoveringRecords, AreNeverExceeded) {
  if (kFewSites) GTEST_SKIP() << "too many sites for ThreadSanitizer";
  const char* data = std::getenv("STATIONLAYOUT_DATA");
  if (data == nullptr) GTEST_SKIP() << "STATIONLAYOUT_DATA is not set";
  std::ifstream table(std::string(data) + "/covering_records.csv");
  std::string shape;
  std::getline(table, shape);
  int records = 0;
  int count = 0;
  char comma = 0;
  double radius = 0;
  while (std::getline(table >> std::ws, shape, ',') && table >> count >> comma >> radius) {
    const Polygon area = shape == "unit_square" ? rectangle(kCorner, 1000, 1000)
                                                : regularPolygon(kCorner, 1000, 360);
    const int bound = Trial(openSite({area}, Shape::circle, 1000 * radius)).bound();
    EXPECT_LE(bound, count) << shape;
    EXPECT_GE(bound, 0.6 * count) << shape;
    ++records;
  }
  EXPECT_GT(records, 30);
}

}  // namespace
}  // namespace stationlayout::bounds
