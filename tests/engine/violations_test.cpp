#include <gmock/gmock.h>

#include <cmath>
#include <utility>

#include "engine/geometry/shapes.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using testing::IsEmpty;
using testing::SizeIs;

/// Building 1 spans 100 to 120 each way.
Inputs oneBuilding(std::optional<double> setback = {}) {
  Inputs inputs = openGround(300, 300);
  inputs.buildings.emplace(Role::buildings, kPlainCrs);
  inputs.buildings->add(1, toWkb(rectangle(100, 100, 120, 120)), setback);
  return inputs;
}

std::vector<Violation> violationsAt(const Auditor& auditor, Point position, double setback) {
  return auditor.judge(stationsAt({position}, 100, setback)).violations;
}

TEST(Setback, NamesTheBuildingAndTheShortfall) {
  const Auditor auditor = auditorOf(oneBuilding());
  EXPECT_THAT(violationsAt(auditor, {130, 110}, 10), IsEmpty());
  const Violation violation = violationsAt(auditor, {129.999, 110}, 10).at(0);
  EXPECT_EQ(violation.kind, Violation::Kind::setback);
  EXPECT_EQ(violation.station, 1);
  EXPECT_EQ(violation.feature, 1);
  EXPECT_EQ(violation.required, 10);
  EXPECT_NEAR(violation.shortfall, 0.001, 1e-9);
  EXPECT_NEAR(violation.place.lat, 50.001, 1e-4);
}

TEST(Setback, OfASquareReachesFartherAtItsCorners) {
  EXPECT_THAT(violationsAt(auditorOf(oneBuilding()), {128, 128}, 10), IsEmpty());
  const Auditor squares = auditorOf(oneBuilding(), {.shape = Shape::square});
  EXPECT_EQ(violationsAt(squares, {128, 128}, 10).at(0).distance, 8);
}

TEST(Setback, OfNothingAllowsTheWallButNotTheRoof) {
  const Auditor auditor = auditorOf(oneBuilding());
  EXPECT_THAT(violationsAt(auditor, {120, 110}, 0), IsEmpty());
  EXPECT_EQ(violationsAt(auditor, {117, 110}, 0).at(0).distance, -3);
}

TEST(Setback, OfABuildingReplacesTheStationsUnlessThereAreTypes) {
  EXPECT_EQ(violationsAt(auditorOf(oneBuilding(50)), {160, 110}, 10).at(0).required, 50);
  EXPECT_THAT(violationsAt(auditorOf(oneBuilding(0)), {121, 110}, 10), IsEmpty());
  const Auditor typed = auditorOf(oneBuilding(0), {.types = {{100, 10}, {50, 3}}});
  EXPECT_EQ(violationsAt(typed, {121, 110}, 10).at(0).required, 10);
}

TEST(Setback, NamesEachBuildingOnceAndTheWorstFirst) {
  Inputs inputs = oneBuilding();
  inputs.buildings->add(2, wkbOf("MULTIPOLYGON(((130 110,135 110,135 115,130 110)),"
                                 "((126 110,128 110,128 111,126 110)))"));
  const auto violations = violationsAt(auditorOf(inputs), {125, 110}, 10);
  ASSERT_THAT(violations, SizeIs(2));
  EXPECT_EQ(violations[0].feature, 2);
  EXPECT_EQ(violations[0].distance, 1);
}

TEST(Existing, AreReportedNearABuildingButNeverFailALayout) {
  std::vector<StationRecord> stations = stationsAt({{125, 110}, {-50, 0}}, 900, 10);
  for (StationRecord& station : stations) station.existing = true;
  const Findings findings = auditorOf(oneBuilding()).judge(stations);
  ASSERT_THAT(findings.violations, SizeIs(1));
  EXPECT_TRUE(findings.violations[0].tolerated);
  EXPECT_FALSE(breachOfContract(findings));
  EXPECT_EQ(findings.figures.existingStations, 2);
}

TEST(Ground, OutsideTheAreaOrClosedIsAViolationButItsEdgeIsNot) {
  Inputs inputs = oneBuilding();
  inputs.noGo = layerOf(Role::noGo, {rectangle(0, 0, 1, 1), rectangle(200, 0, 250, 50)});
  inputs.buildings->add(2, wkbOf("POLYGON((0 200,90 200,90 290,0 290,0 200),"
                                 "(10 210,80 210,80 280,10 280,10 210))"));
  const Auditor auditor = auditorOf(inputs, {.avoidCourtyards = true});
  EXPECT_THAT(violationsAt(auditor, {300, 300}, 10), IsEmpty());
  EXPECT_THAT(violationsAt(auditor, {200, 20}, 10), IsEmpty());
  EXPECT_EQ(violationsAt(auditor, {303, 304}, 10).at(0).kind, Violation::Kind::outsideArea);
  EXPECT_EQ(violationsAt(auditor, {303, 304}, 10).at(0).distance, 5);
  EXPECT_EQ(violationsAt(auditor, {202, 20}, 10).at(0).kind, Violation::Kind::noGo);
  EXPECT_EQ(violationsAt(auditor, {202, 20}, 10).at(0).feature, 2);
  EXPECT_EQ(violationsAt(auditor, {45, 245}, 10).at(0).kind, Violation::Kind::courtyard);
}

TEST(Separation, StationsTooCloseCountAsOne) {
  const Auditor auditor = auditorOf(openGround(100, 100), {.redundancy = 2, .separation = 10});
  EXPECT_FALSE(breachOfContract(auditor.judge(stationsAt({{45, 50}, {55, 50}}, 200))));
  const Findings findings = auditor.judge(stationsAt({{45, 50}, {54, 50}}, 200));
  ASSERT_THAT(findings.violations, SizeIs(1));
  EXPECT_EQ(findings.violations[0].kind, Violation::Kind::separation);
  EXPECT_EQ(findings.violations[0].otherStation, 1);
  EXPECT_EQ(findings.violations[0].shortfall, 1);
  EXPECT_EQ(findings.figures.uncoveredArea, 10000);
}

TEST(Overlap, OfAMillimetreIsFoundButOnlyInTheArea) {
  const Auditor auditor = auditorOf(openGround(300, 100));
  const auto overlaps = [&](Point a, Point b) {
    return auditor.judge(stationsAt({a, b}, 50), {.maxOverlap = 1}).violations;
  };
  EXPECT_THAT(overlaps({50, 50}, {150, 50}), IsEmpty());
  const Violation violation = overlaps({50, 50}, {149.999, 50}).at(0);
  EXPECT_EQ(violation.kind, Violation::Kind::overlap);
  EXPECT_NEAR(violation.position.x, 100, 0.001);

  std::vector<StationRecord> beyond = stationsAt({{50, 140}, {140, 140}}, 50);
  for (StationRecord& station : beyond) station.existing = true;
  EXPECT_THAT(auditor.judge(beyond, {.maxOverlap = 1}).violations, IsEmpty());
}

TEST(Overlap, IsToleratedOnlyAmongExistingStations) {
  const Auditor auditor = auditorOf(openGround(300, 100));
  const auto isTolerated = [&](Point added) {
    std::vector<StationRecord> stations = stationsAt({{50, 50}, {60, 50}, added}, 50);
    stations[0].existing = stations[1].existing = true;
    return std::ranges::all_of(auditor.judge(stations, {.maxOverlap = 1}).violations,
                               &Violation::tolerated);
  };
  EXPECT_TRUE(isTolerated({160, 50}));
  EXPECT_FALSE(isTolerated({140, 50}));
}

std::vector<Polygon> randomTown(Dice& dice, int buildings) {
  std::vector<Polygon> town(buildings);
  for (Polygon& building : town) {
    building =
        dice.star(dice.pointIn({{0, 0}, {500, 500}}), dice.between(5, 40), 4 + dice.below(6));
  }
  return town;
}

/// From points every centimetre along the walls.
double sampledDistance(Point p, const std::vector<Polygon>& town, Shape shape) {
  double least = kInfinity;
  for (const Polygon& building : town) {
    const Ring& ring = building.rings[0];
    if (contains(ring, p)) return 0;
    if (distance(boxOf(ring), {p, p}, shape) > least) continue;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      for (int step = 0; step < 8000; ++step) {
        least = std::min(least, distance(p, edgeOf(ring, i).at(step / 8000.0), shape));
      }
    }
  }
  return least;
}

TEST(Clearance, AgreesWithSampledWalls) {
  for (const Shape shape : {Shape::circle, Shape::square}) {
    Dice dice(3);
    const std::vector<Polygon> town = randomTown(dice, 40);
    std::vector<Point> positions(150);
    for (Point& position : positions) position = dice.pointIn({{-300, -300}, {800, 800}});
    const Auditor auditor =
        auditorOf({.buildings = layerOf(Role::buildings, town)}, {.shape = shape});
    for (const StationRecord& station : auditor.judge(stationsAt(positions, 100)).stations) {
      EXPECT_NEAR(station.clearance.value(), sampledDistance(station.position, town, shape), 0.006);
    }
  }
  EXPECT_FALSE(auditorOf(openGround(9, 9)).judge(stationsAt({{1, 1}}, 9)).stations[0].clearance);
}

TEST(Contract, HoldsForTheSolverAndFailsOnceAStationIsRemovedOrMoved) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const std::vector<Polygon> town = randomTown(dice, 40 + 20 * static_cast<int>(seed));
    Inputs inputs = openGround(500, 500);
    inputs.buildings = layerOf(Role::buildings, town);
    const Auditor auditor = auditorOf(
        inputs, {.shape = seed % 2 == 0 ? Shape::circle : Shape::square, .types = {{70, 12}}});
    const Layout layout = solve(auditor.scene().site, {.effort = Effort::fast});
    const std::vector<StationRecord> stations = recordsOf(auditor.scene(), layout);
    const AuditOptions options{.survey = &layout.survey};
    EXPECT_FALSE(breachOfContract(auditor.judge(stations, options)));

    std::vector<StationRecord> fewer = stations;
    fewer.erase(fewer.begin() + dice.below(static_cast<int>(fewer.size())));
    EXPECT_TRUE(
        std::holds_alternative<Gap>(breachOfContract(auditor.judge(fewer, options)).value()));

    std::vector<StationRecord> moved = stations;
    moved[0].position = plus(town[0].rings[0][0], {11.9, 0});
    const auto breach = breachOfContract(auditor.judge(moved, options));
    EXPECT_EQ(std::get<Violation>(breach.value()).station, 1);
  }
}

TEST(Auditor, CanBeCancelled) {
  const Control cancel{.poll = [] { return Request::cancel; }};
  EXPECT_THROW(auditorOf(oneBuilding()).judge(stationsAt({{0, 0}}, 9), {}, cancel), Cancelled);
}

}  // namespace
}  // namespace stationlayout::engine
