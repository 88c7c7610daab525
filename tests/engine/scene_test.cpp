#include <gmock/gmock.h>

#include <atomic>
#include <utility>

#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

double totalArea(const std::vector<Polygon>& polygons) {
  double area = 0;
  for (const Polygon& polygon : polygons) area += areaOf(polygon);
  return area;
}

std::vector<Polygon> tiles(int across, double pitch, double side) {
  std::vector<Polygon> tiles;
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      tiles.push_back(
          rectangle(pitch * column, pitch * row, pitch * column + side, pitch * row + side));
    }
  }
  return tiles;
}

TEST(Area, IsTheBuildingsBoxByDefault) {
  const Scene scene = prepare(
      {.buildings = layerOf(Role::buildings, {rectangle(5, 6, 20, 20), rectangle(50, 60, 70, 80)})},
      {});
  EXPECT_EQ(scene.site.area.at(0).rings, rectangle(5, 6, 70, 80).rings);
}

TEST(Area, IsDissolved) {
  std::vector<Polygon> parts = tiles(12, 10, 10);
  parts.erase(parts.begin() + 50);
  parts.push_back(rectangle(61, 61, 69, 69));
  parts.push_back(rectangle(110, 0, 130, 10));
  parts.push_back(rectangle(200, 0, 210, 10));
  const Scene scene = prepare({.area = layerOf(Role::area, parts)}, {});
  ASSERT_EQ(scene.site.area.size(), 2);
  EXPECT_EQ(scene.site.area[0].rings.size(), 2);
  EXPECT_NEAR(totalArea(scene.site.area), 14500, 1e-6);
}

TEST(Area, MustEncloseGround) {
  const auto emptyArea = testing::HasSubstr("The area is empty");
  EXPECT_THAT(refusalOf(Inputs{}), emptyArea);
  EXPECT_THAT(refusalOf({.area = Layer(Role::area, kPlainCrs)}), emptyArea);
  EXPECT_THAT(refusalOf({.buildings = Layer(Role::buildings, kPlainCrs)}), emptyArea);
  EXPECT_THAT(refusalOf({.area = layerOfWkt(Role::area, {"POLYGON((0 0,9 0,0 0))"})}), emptyArea);
}

TEST(Scene, KeepsPointsExactlyWithTheirValues) {
  Inputs inputs = openGround(100, 100);
  inputs.candidates = layerOfWkt(Role::candidates, {"POINT(0.1 0.7)", "MULTIPOINT(1 2,3 4)"});
  inputs.existing = layerOfWkt(Role::existing, {"POINT(5 5)"});
  inputs.existing->add(8, wkbOf("POINT Z(6 6 30)"), 75);
  const Scene scene = prepare(std::move(inputs), {.existingRange = 120});
  EXPECT_THAT(scene.site.candidates.value(),
              ElementsAre(Point{0.1, 0.7}, Point{1, 2}, Point{3, 4}));
  EXPECT_THAT(scene.candidateIds, ElementsAre(1, 2, 2));
  EXPECT_THAT(scene.existingIds, ElementsAre(1, 8));
  EXPECT_EQ(scene.site.existing[0].range, 120);
  EXPECT_EQ(scene.site.existing[1].range, 75);
}

TEST(Scene, OfLinesHasNoArea) {
  const Scene scene =
      prepare({.buildings = layerOf(Role::buildings, {rectangle(5, 5, 20, 20)}),
               .lines = layerOfWkt(Role::lines, {"MULTILINESTRING((0 0,90 0),(0 9,9 9,9 0,0 9))"})},
              {});
  EXPECT_THAT(scene.site.area, IsEmpty());
  ASSERT_EQ(scene.lines.at(0).parts.size(), 2);
  EXPECT_EQ(scene.lines[0].parts[1].front(), scene.lines[0].parts[1].back());
}

TEST(Scene, SpreadsAWeightOverTheParts) {
  Inputs inputs = openGround(100, 100);
  inputs.demand.emplace(Role::demand, kPlainCrs);
  inputs.demand->add(1, wkbOf("MULTIPOINT(1 1,2 2)"), 10);
  inputs.demand->add(2, wkbOf("MULTIPOLYGON(((0 0,2 0,0 2,0 0)),((9 0,15 0,9 2,9 0)))"), 8);
  inputs.demand->add(3, wkbOf("POINT(3 3)"), 0);
  const Scene scene = prepare(inputs, {});
  std::vector<double> weights;
  weights.reserve(scene.site.demand.size());
  for (const Demand& demand : scene.site.demand) weights.push_back(demand.weight);
  EXPECT_THAT(weights, ElementsAre(5, 5, 2, 6));
  EXPECT_THAT(scene.warnings, IsEmpty());

  inputs.demand.emplace(Role::demand, kPlainCrs);
  EXPECT_THAT(refusalOf(inputs), testing::HasSubstr("DEMAND has no features"));
}

std::vector<Polygon> courtyardsAmong(const std::vector<Polygon>& buildings) {
  return prepare({.buildings = layerOf(Role::buildings, buildings)}, {.avoidCourtyards = true})
      .site.noGo;
}

/// Four wings around a yard of 20 by 20 m, the last of them `gate` short.
std::vector<Polygon> block(double gate) {
  return {rectangle(0, 0, 40, 10), rectangle(30, 10, 40, 40), rectangle(0, 30, 30, 40),
          rectangle(0, 10 + gate, 10, 30)};
}

TEST(Courtyards, AreEnclosedByOneBuildingOrSeveral) {
  EXPECT_NEAR(totalArea(courtyardsAmong(block(0))), 400, 1e-6);
  Polygon ring = rectangle(0, 0, 40, 40);
  ring.rings.push_back(rectangle(10, 10, 20, 20).rings[0]);
  EXPECT_EQ(totalArea(courtyardsAmong({ring})), 100);
}

TEST(Courtyards, AGateIsAWayInButACrackOrACornerIsNot) {
  EXPECT_THAT(courtyardsAmong(block(0.5)), IsEmpty());
  EXPECT_NEAR(totalArea(courtyardsAmong(block(0.005))), 400, 0.01);
  EXPECT_NEAR(totalArea(courtyardsAmong({rectangle(10, 0, 20, 10), rectangle(20, 10, 30, 20),
                                         rectangle(10, 20, 20, 30), rectangle(0, 10, 10, 20)})),
              100, 0.01);
}

TEST(Courtyards, AreFoundInALargeBlock) {
  std::vector<Polygon> buildings = tiles(20, 10, 10);
  for (const int yard : {333, 190, 45}) buildings.erase(buildings.begin() + yard);
  const std::vector<Polygon> yards = courtyardsAmong(buildings);
  EXPECT_EQ(yards.size(), 3);
  EXPECT_NEAR(totalArea(yards), 300, 1e-6);
}

Inputs townInDegrees() {
  return {.buildings = layerOf(Role::buildings, tiles(100, 3e-4, 2e-4), "EPSG:4326")};
}

TEST(Scene, IsTheSameOnAnyThreads) {
  const Scene one = prepare(townInDegrees(), {}, {.threads = 1});
  const Scene two = prepare(townInDegrees(), {}, {.threads = 2});
  ASSERT_EQ(one.footprintIds, two.footprintIds);
  for (std::size_t i = 0; i < one.site.footprints.size(); ++i) {
    ASSERT_EQ(one.site.footprints[i].outline.rings, two.site.footprints[i].outline.rings);
  }
}

TEST(Scene, CanBeCancelledAtAnyPoint) {
  std::atomic<int> polls = 0;
  int limit = -1;
  const Control control{
      .poll = [&] { return polls++ == limit ? Request::cancel : Request::proceed; }};
  const Rules rules{.avoidCourtyards = true};
  prepare(townInDegrees(), rules, control);
  const int total = polls;
  EXPECT_GT(total, 50);
  for (limit = 0; limit < total; limit += total / 6) {
    polls = 0;
    EXPECT_THROW(prepare(townInDegrees(), rules, control), Cancelled) << limit;
  }
}

}  // namespace
}  // namespace stationlayout::engine
