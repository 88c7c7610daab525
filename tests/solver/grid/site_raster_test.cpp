#include "model/site_raster.h"

#include <gtest/gtest.h>

#include "solver/towns.h"

namespace stationlayout {
namespace {

using towns::rectangle;

class RasterOfShape : public testing::TestWithParam<Shape> {};

Site siteAround(const Polygon& footprint, Shape shape, double setback) {
  return {.area = {rectangle(0, 0, 36, 36)},
          .footprints = {{footprint}},
          .shape = shape,
          .types = {{50, setback, 1}},
          .resolution = 1.5};
}

TEST_P(RasterOfShape, KeepOutIsSafeAndTightWhilePossiblySafeCellsAreGenerous) {
  const Shape shape = GetParam();
  std::mt19937 random(3);
  for (const double setback : {0.0, 0.4, 2.5, 6.0}) {
    const Polygon footprint{
        {towns::star(random, {18, 18}, 9, 16, 7), towns::star(random, {18, 18}, 3, 7, 4)}};
    const Site site = siteAround(footprint, shape, setback);
    Watch watch;
    const SiteRaster raster = rasterizeSite(site, watch);
    const CellSet possible = possiblySafeCells(site, raster, watch);
    const auto isSafe = [&](Point p) {
      return !towns::inside(footprint, p) &&
             towns::distanceToOutline(shape, footprint, p) >= setback - 1e-6;
    };
    for (int cell = 0; cell < 24 * 24; ++cell) {
      const int column = cell % 24;
      const int row = cell / 24;
      const bool keptOut = raster.legal[0].keepOut.contains(column, row);
      ASSERT_NE(keptOut, raster.legal[0].cells.contains(column, row));
      for (const Point within : {Point{0, 0}, {1, 0}, {0, 1}, {1, 1}, {0.3, 0.6}}) {
        const bool safe = isSafe(1.5 * (Point{1.0 * column, 1.0 * row} + within));
        ASSERT_TRUE(safe || keptOut) << column << ", " << row;
        ASSERT_TRUE(!safe || possible.contains(column, row)) << column << ", " << row;
      }
      const Point centre = 1.5 * Point{column + 0.5, row + 0.5};
      ASSERT_TRUE(!keptOut || towns::distanceTo(shape, footprint, centre) <=
                                  setback + Metric(shape).length({0.75, 0.75}));
    }
  }
}

TEST_P(RasterOfShape, AWallOnAGridLineCostsNoCell) {
  Watch watch;
  const SiteRaster raster = rasterizeSite(siteAround(rectangle(6, 6, 12, 9), GetParam(), 0), watch);
  EXPECT_EQ(raster.legal[0].keepOut.cellCount(), 4 * 2);
}

TEST_P(RasterOfShape, ACollapsedFootprintKeepsItsSetback) {
  for (const Ring& ring : {Ring{{18, 18}}, Ring{{18, 18}, {25, 18}}}) {
    Watch watch;
    const SiteRaster raster = rasterizeSite(siteAround({{ring}}, GetParam(), 3), watch);
    EXPECT_TRUE(raster.legal[0].keepOut.contains(10, 12));
    EXPECT_FALSE(raster.legal[0].keepOut.contains(9, 12));
  }
}

TEST_P(RasterOfShape, CandidatesAreJudgedOnTheExactGeometry) {
  Site site = siteAround(rectangle(10.2, 10, 20, 20), GetParam(), 2);
  site.noGo = {rectangle(30, 30, 40, 40)};
  site.candidates = {{8.2, 15}, {8.21, 15}, {15, 15}, {0, 5}, {-0.01, 5}, {33, 33}, {30, 33}};
  EXPECT_EQ(survey(site).unusableCandidates, (std::vector<std::size_t>{1, 2, 4, 5}));
}

INSTANTIATE_TEST_SUITE_P(Both, RasterOfShape, testing::Values(Shape::circle, Shape::square));

}  // namespace
}  // namespace stationlayout
