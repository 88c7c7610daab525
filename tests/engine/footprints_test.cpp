#include <cpl_error.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "engine/geometry/shapes.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* kFirstRepaired =
    "BUILDINGS: invalid footprints were repaired, and keep their setback: 1 (feature ids 1).";
constexpr const char* kSound = "POLYGON((80 80,90 80,90 90,80 90,80 80))";

/// The footprint as feature 1, beside a sound one.
Scene sceneWith(const std::string& wkt) {
  Inputs inputs = openGround(100, 100);
  inputs.buildings = layerOfWkt(Role::buildings, {wkt, kSound});
  return prepare(std::move(inputs), {});
}

double distanceToFirst(const Scene& scene, Point p) {
  double least = kInfinity;
  for (std::size_t i = 0; i < scene.footprintIds.size(); ++i) {
    if (scene.footprintIds[i] != 1) continue;
    least = std::min(least, signedDistance(p, scene.site.footprints[i].outline));
  }
  return least;
}

struct Case {
  const char* name;
  const char* wkt;
  bool broken;
  /// Of the footprint as it should be read, and its signed distance from a point.
  double area;
  Point probe;
  double distance;
};

void PrintTo(const Case& c, std::ostream* out) { *out << c.name; }

class Footprints : public testing::TestWithParam<Case> {};

TEST_P(Footprints, AreReadAsValidPolygons) {
  const Case& c = GetParam();
  const Scene scene = sceneWith(c.wkt);
  double area = -100;
  for (const auto& [outline, setback] : scene.site.footprints) {
    area += areaOf(outline);
    EXPECT_TRUE(outline.rings[0].size() < 3 || isValid(outline));
  }
  EXPECT_NEAR(area, c.area, 1e-9);
  EXPECT_NEAR(distanceToFirst(scene, c.probe), c.distance, 1e-9);
  EXPECT_EQ(scene.warnings, c.broken ? Words{kFirstRepaired} : Words());
}

const Case kCases[] = {
    {"Plain", "POLYGON((0 0,10 0,10 10,0 10,0 0))", false, 100, {15, 5}, 5},
    {"RepeatedVertices",
     "POLYGON((0 0,0 0,10 0,10 10,10 10,0 10,0 0,0 0))",
     false,
     100,
     {5, 5},
     -5},
    {"Z", "POLYGON Z((0 0 1,10 0 2,10 10 3,0 10 4,0 0 1))", false, 100, {15, 5}, 5},
    {"M", "POLYGON M((0 0 1,10 0 2,10 10 3,0 10 4,0 0 1))", false, 100, {15, 5}, 5},
    {"ZM", "POLYGON ZM((0 0 1 7,10 0 2 7,10 10 3 7,0 0 1 7))", false, 50, {15, 5}, 5},
    {"Hole",
     "POLYGON((0 0,30 0,30 30,0 30,0 0),(9 9,9 21,21 21,21 9,9 9))",
     false,
     756,
     {15, 15},
     6},
    {"TwoParts",
     "MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0)),((20 0,29 0,29 9,20 9,20 0)))",
     false,
     162,
     {30, 5},
     1},
    {"Collection",
     "GEOMETRYCOLLECTION(POLYGON((0 0,9 0,9 9,0 9,0 0)),POLYGON((2 2,4 2,4 4,2 4,2 2)))",
     false,
     81,
     {3, 3},
     -3},
    {"CollectionWithAWall",
     "GEOMETRYCOLLECTION(POLYGON((0 0,9 0,9 9,0 9,0 0)),LINESTRING(9 5,40 5))",
     true,
     81,
     {30, 7},
     2},
    {"Tin",
     "TIN Z(((0 0 0,9 0 0,9 9 0,0 0 0)),((0 0 0,9 9 0,0 9 0,0 0 0)),((0 0 0,9 0 0,9 0 5,0 0 0)))",
     false,
     81,
     {4, 4},
     -4},
    {"PolyhedralSurface",
     "POLYHEDRALSURFACE Z(((0 0 0,9 0 0,9 9 0,0 9 0,0 0 0)),((0 0 0,0 0 5,9 0 5,9 0 0,0 0 0)),((0 "
     "0 5,9 0 5,9 9 5,0 9 5,0 0 5)))",
     false,
     81,
     {4, 4},
     -4},
    {"TowerOnARoof",
     "MULTIPOLYGON Z(((0 0 5,9 0 5,9 9 5,0 9 5,0 0 5)),((2 2 9,6 2 9,6 6 9,2 6 9,2 2 9)))",
     false,
     81,
     {4, 4},
     -4},
    {"NestedShell",
     "MULTIPOLYGON(((9 9,21 9,21 21,9 21,9 9)),((0 0,30 0,30 30,0 30,0 0)))",
     true,
     756,
     {15, 15},
     6},
    {"ShedInANestedShell",
     "MULTIPOLYGON(((0 0,30 0,30 30,0 30,0 0)),((9 9,21 9,21 21,9 21,9 9)),((14 14,16 14,16 16,14 "
     "16,14 14)))",
     true,
     760,
     {15, 15},
     -1},
    {"RepeatedPart",
     "MULTIPOLYGON(((0 0,10 0,10 10,0 10,0 0)),((0 0,10 0,10 10,0 10,0 0)))",
     true,
     200,
     {5, 5},
     -5},
    {"OverlappingParts",
     "MULTIPOLYGON(((0 0,10 0,10 10,0 10,0 0)),((4 4,14 4,14 14,4 14,4 4)))",
     true,
     200,
     {7, 7},
     -3},
    {"BowTie", "POLYGON((0 0,10 10,10 0,0 10,0 0))", true, 50, {9, 5}, -1},
    {"Loop",
     "POLYGON((0 0,30 0,30 20,10 20,10 10,20 10,20 30,0 30,0 0))",
     true,
     800,
     {11, 11},
     -11},
    {"Spike", "POLYGON((0 0,10 0,10 5,50 5,10 5,10 10,0 10,0 0))", true, 100, {50, 8}, 3},
    {"HoleOutsideItsShell",
     "POLYGON((0 0,10 0,10 10,0 10,0 0),(20 0,30 0,30 10,20 10,20 0))",
     true,
     200,
     {25, 5},
     -5},
    {"CollapsedHole", "POLYGON((0 0,10 0,10 10,0 10,0 0),(2 2,3 3,2 2))", true, 100, {5, 5}, -5},
    {"UnclosedRing", "POLYGON((0 0,10 0,10 10,0 10))", true, 100, {5, 5}, -5},
    {"RingOnALine", "POLYGON((0 0,10 0,20 0,0 0))", true, 0, {20, 3}, 3},
    {"RingOfTwoPoints", "POLYGON((0 0,10 0,0 0))", true, 0, {5, 3}, 3},
    {"RingOfOnePoint", "POLYGON((4 4,4 4,4 4,4 4))", true, 0, {7, 8}, 5},
    {"OutlineAsALine", "LINESTRING(0 0,10 0,10 10,0 10,0 0)", false, 100, {5, 5}, -5},
    {"Point", "POINT(4 4)", true, 0, {7, 8}, 5},
};

INSTANTIATE_TEST_SUITE_P(Kinds, Footprints, testing::ValuesIn(kCases),
                         testing::PrintToStringParamName());

TEST(Curves, LoseNoGround) {
  for (const char* ring : {"(30 50,50 70,70 50,50 30,30 50)", "(30 50,50 30,70 50,50 70,30 50)",
                           "(30 50,70 50,30 50)"}) {
    const Scene tower = sceneWith(std::string("CURVEPOLYGON(CIRCULARSTRING") + ring + ")");
    const Scene yard = sceneWith(
        std::string("CURVEPOLYGON((0 0,99 0,99 99,0 99,0 0),CIRCULARSTRING") + ring + ")");
    for (int step = 0; step < 900; ++step) {
      const Point onCircle = plus({50, 50}, polar(20, 0.007 * step));
      for (const Scene* scene : {&tower, &yard}) {
        EXPECT_LE(distanceToFirst(*scene, onCircle), 1e-9) << ring;
        EXPECT_GE(distanceToFirst(*scene, onCircle), -0.001) << ring;
      }
    }
  }
}

TEST(Curves, MayJoinStraightWalls) {
  const Scene scene = sceneWith(
      "MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((0 0,40 0,40 30,30 30),"
      "CIRCULARSTRING(30 30,20 20,10 30),(10 30,0 30,0 0))))");
  const double area = areaOf(scene.site.footprints[0].outline);
  EXPECT_GE(area, 1200 - 50 * std::numbers::pi);
  EXPECT_LE(area, 1200 - 50 * std::numbers::pi + 0.02);
  EXPECT_THAT(scene.warnings, IsEmpty());
}

TEST(Wkb, MayBeBigEndianWithTheOldFlagForHeights) {
  Layer layer(Role::stations, kPlainCrs);
  std::vector<unsigned char> wkb{0, 0x80, 0, 0, 1};
  for (const unsigned char second : {0x00, 0x08, 0x10}) {
    wkb.insert(wkb.end(), {0x40, second, 0, 0, 0, 0, 0, 0});
  }
  layer.add(1, wkb);
  EXPECT_THAT(layer.parts.at(0).shape.rings.at(0), ElementsAre(Point{2, 3}));
}

TEST(Wkb, KeepsAnUnclosedRingAndSaysSo) {
  std::vector<unsigned char> wkb = toWkb(rectangle(0, 0, 10, 10));
  constexpr std::size_t kCountOfVertices = 9;
  --wkb[kCountOfVertices];
  wkb.erase(wkb.end() - sizeof(Point), wkb.end());
  Layer layer(Role::buildings, kPlainCrs);
  layer.add(1, wkb);
  EXPECT_EQ(layer.parts.at(0).shape.rings, rectangle(0, 0, 10, 10).rings);
  EXPECT_TRUE(layer.features.at(0).damaged);
}

TEST(Wkb, CutShortIsRefusedByFeature) {
  const auto wkb = wkbOf("MULTIPOLYGON(((0 0,9 0,9 9,0 0)),((20 0,29 0,29 9,20 0)))");
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  for (std::size_t size = 1; size < wkb.size(); ++size) {
    Layer layer(Role::buildings, kPlainCrs);
    EXPECT_THAT(refusalOf([&] { layer.add(7, std::span(wkb).first(size)); }),
                HasSubstr("feature 7 cannot be read"));
    EXPECT_THAT(layer.parts, IsEmpty());
  }
}

TEST(Wkb, AVertexThatIsNoNumberCostsOnlyItself) {
  Inputs inputs = openGround(100, 100);
  inputs.buildings = layerOf(Role::buildings, {{{{{0, 0}, {10, 0}, {NAN, 5}, {10, 10}, {0, 10}}}}});
  const Scene scene = prepare(std::move(inputs), {});
  EXPECT_EQ(areaOf(scene.site.footprints.at(0).outline), 100);
  EXPECT_THAT(scene.warnings, ElementsAre(kFirstRepaired));
}

TEST(Layers, NameFeaturesWithoutGeometry) {
  Inputs inputs = openGround(100, 100);
  inputs.buildings = layerOfWkt(Role::buildings, {"", kSound, "POLYGON EMPTY", "POINT EMPTY"});
  const Scene scene = prepare(std::move(inputs), {});
  EXPECT_THAT(scene.footprintIds, ElementsAre(2));
  EXPECT_THAT(scene.warnings, ElementsAre(HasSubstr("skipped: 3 (feature ids 1, 3, 4)")));
}

TEST(Layers, OfTheWrongKindAreRefused) {
  for (const auto& [role, wkt] : {std::pair(Role::area, "LINESTRING(0 0,9 9)"),
                                  {Role::noGo, "POINT(0 0)"},
                                  {Role::candidates, kSound},
                                  {Role::demand, "LINESTRING(0 0,9 9)"},
                                  {Role::lines, kSound}}) {
    Layer layer(role, kPlainCrs);
    const auto wkb = wkbOf(wkt);
    EXPECT_THAT(refusalOf([&] { layer.add(1, wkb); }),
                testing::ContainsRegex("needs .*, but feature 1 is an? "))
        << wkt;
  }
  EXPECT_THAT(refusalOf({.buildings = layerOfWkt(Role::buildings, {"POINT(0 0)", "POINT(9 9)"})}),
              HasSubstr("feature 1 is a point"));
}

TEST(Layers, RefuseValuesThatCannotBe) {
  for (const double value : {-1.0, kInfinity, std::nan("")}) {
    Layer layer(Role::buildings, kPlainCrs);
    EXPECT_THAT(refusalOf([&] { layer.add(12, wkbOf(kSound), value); }),
                HasSubstr("for feature 12. A setback is 0 or more"));
  }
  Layer existing(Role::existing, kPlainCrs);
  EXPECT_THROW(existing.add(1, wkbOf("POINT(0 0)"), 0), Refusal);
}

TEST(Footprints, RandomScribblesKeepEveryEdge) {
  Dice dice(1);
  for (int round = 0; round < 40; ++round) {
    std::vector<Polygon> scribbles(10, {{{}}});
    for (Polygon& scribble : scribbles) {
      for (int i = 3 + dice.below(6); i > 0; --i) {
        scribble.rings[0].push_back({10.0 * dice.below(4), 10.0 * dice.below(4)});
      }
    }
    Inputs inputs = openGround(100, 100);
    inputs.buildings = layerOf(Role::buildings, scribbles);
    const Scene scene = prepare(std::move(inputs), {});
    std::vector<std::vector<Polygon>> read(scribbles.size());
    for (std::size_t i = 0; i < scene.footprintIds.size(); ++i) {
      const Polygon& outline = scene.site.footprints[i].outline;
      ASSERT_TRUE(outline.rings[0].size() < 3 || isValid(outline));
      read[scene.footprintIds[i] - 1].push_back(outline);
    }
    for (std::size_t i = 0; i < scribbles.size(); ++i) {
      for (std::size_t vertex = 0; vertex < scribbles[i].rings[0].size(); ++vertex) {
        const Point p = edgeOf(scribbles[i].rings[0], vertex).at(dice.between(0, 1));
        ASSERT_TRUE(std::ranges::any_of(
            read[i], [&](const Polygon& part) { return signedDistance(p, part) < 1e-9; }));
      }
    }
  }
}

}  // namespace
}  // namespace stationlayout::engine
