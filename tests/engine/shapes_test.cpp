#include "engine/geometry/shapes.h"

#include <gdal_alg.h>
#include <gdal_priv.h>
#include <gmock/gmock.h>

#include <array>
#include <numbers>
#include <set>

#include "engine/geometry/growing.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using testing::IsEmpty;
using testing::SizeIs;

/// A square of cells from the origin, row by row.
using Pixels = std::vector<unsigned char>;

Pixels pixelsOf(const Raster& raster, int side) {
  Pixels pixels(static_cast<std::size_t>(side) * side);
  const int west = static_cast<int>(std::round(raster.origin.x / raster.cellSize));
  const int south = static_cast<int>(std::round(raster.origin.y / raster.cellSize));
  for (const auto [row, begin, end] : raster.runs) {
    if (south + row < 0 || south + row >= side) continue;
    for (int column = std::max(0, west + begin); column < std::min(side, west + end); ++column) {
      pixels[(south + row) * side + column] = 1;
    }
  }
  return pixels;
}

/// Cells of 1 m as GDAL burns the polygons, each grown by GEOS first.
Pixels burnt(const std::vector<Polygon>& polygons, int side, double growth, bool allTouched) {
  GDALAllRegister();
  const GDALDatasetUniquePtr image(
      GetGDALDriverManager()->GetDriverByName("MEM")->Create("", side, side, 1, GDT_Byte, nullptr));
  std::array<double, 6> placement{0, 1, 0, 0, 0, 1};
  image->SetGeoTransform(placement.data());
  CPLStringList options;
  options.SetNameValue("ALL_TOUCHED", allTouched ? "YES" : "NO");
  options.SetNameValue("MERGE_ALG", allTouched ? "REPLACE" : "ADD");
  for (const Polygon& polygon : polygons) {
    OGRGeometry* read = nullptr;
    OGRGeometryFactory::createFromWkb(toWkb(polygon).data(), nullptr, &read);
    OGRGeometryUniquePtr shape(read);
    if (growth != 0) shape.reset(shape->Buffer(growth, 64));
    OGRGeometryH handle = OGRGeometry::ToHandle(shape.get());
    int band = 1;
    double value = 1;
    GDALRasterizeGeometries(image.get(), 1, &band, 1, &handle, nullptr, nullptr, &value,
                            options.List(), nullptr, nullptr);
  }
  Pixels pixels(static_cast<std::size_t>(side) * side);
  EXPECT_EQ(image->GetRasterBand(1)->RasterIO(GF_Read, 0, 0, side, side, pixels.data(), side, side,
                                              GDT_Byte, 0, 0, nullptr),
            CE_None);
  return pixels;
}

Raster randomRaster(Dice& dice, int side) {
  Raster raster;
  const int density = 20 + dice.below(70);
  for (int row = 0; row < side; ++row) {
    if (dice.below(12) == 0) continue;
    for (int column = 0; column < side; ++column) {
      if (dice.below(100) >= density) continue;
      if (!raster.runs.empty() && raster.runs.back().row == row &&
          raster.runs.back().end == column) {
        ++raster.runs.back().end;
      } else {
        raster.runs.push_back({row, column, column + 1});
      }
    }
  }
  return raster;
}

TEST(Outlines, AreValidAndHoldEachCellOnce) {
  Dice dice(5);
  for (int round = 0; round < 200; ++round) {
    const Raster raster = randomRaster(dice, 14);
    const std::vector<Polygon> polygons = polygonsOf(raster);
    ASSERT_TRUE(std::ranges::all_of(polygons, isValid)) << round;
    ASSERT_EQ(burnt(polygons, 14, 0, false), pixelsOf(raster, 14)) << round;
  }
}

TEST(Outlines, HaveOnlyCornersAndIgnoreTheSpaceBetween) {
  const Raster raster{.origin = {10, 20},
                      .cellSize = 2,
                      .runs = {{-1, 0, 3}, {0, 0, 3}, {9000000, 9000000, 9000001}}};
  const std::vector<Polygon> polygons = polygonsOf(raster);
  ASSERT_THAT(polygons, SizeIs(2));
  EXPECT_THAT(polygons[0].rings.at(0),
              testing::UnorderedElementsAreArray(rectangle(10, 18, 16, 22).rings[0]));
  EXPECT_THAT(polygonsOf({}), IsEmpty());
}

std::set<std::pair<int, int>> cellsNear(const Raster& raster, int steps) {
  std::set<std::pair<int, int>> cells;
  for (const CellRun& run : raster.runs) {
    for (int row = run.row - steps; row <= run.row + steps; ++row) {
      for (int column = run.begin - steps; column < run.end + steps; ++column)
        cells.emplace(row, column);
    }
  }
  return cells;
}

TEST(Growing, AddsTheCellsWithinTheStepsAndLeavesRunsApart) {
  Dice dice(6);
  for (int round = 0; round < 200; ++round) {
    Raster raster = randomRaster(dice, 40);
    std::erase_if(raster.runs, [&](const CellRun&) { return dice.below(40) > 0; });
    const int steps = round % 16;
    const Raster grown = grownByCells(raster, steps);
    ASSERT_EQ(cellsNear(grown, 0), cellsNear(raster, steps)) << round;
    const auto touchesOrFollows = [](const CellRun& a, const CellRun& b) {
      return std::pair(a.row, a.end) >= std::pair(b.row, b.begin);
    };
    ASSERT_EQ(std::ranges::adjacent_find(grown.runs, touchesOrFollows), grown.runs.end()) << round;
  }
}

TEST(KeepOut, IsWhatGeosGrowsAndGdalBurns) {
  constexpr int kSide = 200;
  for (unsigned seed = 0; seed < 10; ++seed) {
    Dice dice(seed);
    std::vector<Polygon> town(15);
    for (Polygon& building : town) {
      building =
          dice.star(dice.pointIn({{-10, -10}, {210, 210}}), dice.between(2, 30), 4 + dice.below(8));
    }
    const double setback = dice.between(0.5, 15);
    Inputs inputs = openGround(kSide, kSide);
    inputs.buildings = layerOf(Role::buildings, town);
    const Scene scene = prepare(inputs, {.types = {{100, setback}}, .resolution = 1});
    const Pixels keepOut = pixelsOf(survey(scene.site).keepOut, kSide);
    // A buffer's chords lie inside the true outline, and GDAL skips cells that are barely touched.
    const Pixels atLeast = burnt(town, kSide, setback, true);
    const Pixels atMost = burnt(town, kSide, setback + 0.03, true);
    for (std::size_t cell = 0; cell < keepOut.size(); ++cell) {
      ASSERT_GE(keepOut[cell], atLeast[cell]) << seed << ": " << cell;
      ASSERT_LE(keepOut[cell], atMost[cell]) << seed << ": " << cell;
    }
  }
}

TEST(Zones, FollowTheShape) {
  const StationRecord station{.position = {5, 5}, .range = 100, .setback = 0};
  const Scene circles = prepare(openGround(9, 9), {});
  EXPECT_NEAR(areaOf(coverageOf(station, circles).at(0)), std::numbers::pi * 1e4, 4);
  EXPECT_THAT(hazardOf(station, circles).rings, IsEmpty());
  const Scene squares = prepare(openGround(9, 9), {.shape = Shape::square});
  EXPECT_EQ(coverageOf(station, squares).at(0).rings, rectangle(-95, -95, 105, 105).rings);
}

TEST(Wkb, IsWhatGdalWrites) {
  EXPECT_EQ(toWkb(Point{1, 2}), wkbOf("POINT(1 2)"));
  EXPECT_EQ(toWkb(Ring{{1, 2}, {3, 4}}), wkbOf("LINESTRING(1 2,3 4)"));
  EXPECT_EQ(toWkb(rectangle(0, 0, 2, 1)), wkbOf("POLYGON((0 0,2 0,2 1,0 1,0 0))"));
  EXPECT_EQ(toWkb(Polygon{{{{1, 2}, {3, 4}}}}), wkbOf("POLYGON((1 2,3 4,1 2,1 2))"));
  EXPECT_EQ(toWkb(Polygon{}), wkbOf("POLYGON EMPTY"));
}

}  // namespace
}  // namespace stationlayout::engine
