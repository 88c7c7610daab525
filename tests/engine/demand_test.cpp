// The audit of demand: who is unserved, what excuses that, the flow, and service areas.
#include <gmock/gmock.h>

#include "engine/geometry/shapes.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using enum Gap::Reason;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::Field;

Layer pointsAt(Role role, const std::vector<Point>& points,
               const std::vector<double>& weights = {}) {
  Layer layer(role, kPlainCrs);
  for (std::size_t i = 0; i < points.size(); ++i)
    layer.add(i + 1, toWkb(points[i]), weights.empty() ? std::nullopt : std::optional(weights[i]));
  return layer;
}

Rules withRange(double range, std::optional<double> capacity = {}) {
  return {.types = {{.range = range, .setback = 0, .capacity = capacity}}};
}

std::vector<StationRecord> limited(std::vector<StationRecord> stations, double capacity) {
  for (StationRecord& station : stations) station.capacity = capacity;
  return stations;
}

AuditOptions allDemand(const Survey& survey) {
  return {.survey = &survey, .partialCover = true, .allDemand = true};
}

/// The demand that breaks the contract, or 0.
FeatureId blamed(const Findings& findings) {
  const auto breach = breachOfContract(findings);
  return breach ? std::get<Unserved>(*breach).feature : 0;
}

/// The cells from x = 300 to 310, for y from 0 to 100, within a window up to x = 400.
Survey surveyWithCells() {
  Survey survey{.unreachableDemand = {{300, 0}, 10}, .demandWindow = rectangle(-50, -50, 400, 150)};
  for (int row = 0; row < 10; ++row) survey.unreachableDemand.runs.push_back({row, 0, 1});
  return survey;
}

TEST(Demand, OnlyTheSurveysCellsAndItsWindowExcuseAPoint) {
  const Survey survey = surveyWithCells();
  const auto judged = [&](Point far) {
    Inputs inputs = openGround(400, 100);
    inputs.demand = pointsAt(Role::demand, {{50, 50}, far}, {3, 1});
    return auditorOf(inputs, withRange(100)).judge(stationsAt({{50, 50}}, 100), allDemand(survey));
  };
  EXPECT_EQ(judged({150, 50}).figures.demandPercent, 100);
  EXPECT_EQ(blamed(judged({150.001, 50})), 2);
  EXPECT_EQ(blamed(judged({299, 50})), 2) << "points have no fringe";
  for (const Point beyond : {Point{305, 50}, {401, 50}}) {
    const Findings findings = judged(beyond);
    EXPECT_EQ(blamed(findings), 0);
    EXPECT_EQ(findings.figures.demandPercent, 75);
    EXPECT_THAT(findings.unserved, ElementsAre(Field(&Unserved::reason, unreachable)));
  }
}

TEST(Demand, APolygonMayBeLeftWithinTheFringeAndNoFarther) {
  const Survey survey = surveyWithCells();
  const auto judged = [&](double reach) {
    Inputs inputs = openGround(400, 100);
    inputs.demand = layerOf(Role::demand, {rectangle(200, 40, 310, 60), rectangle(401, 0, 500, 9)});
    Rules rules = withRange(100);
    rules.shape = Shape::square;
    return auditorOf(inputs, rules).judge(stationsAt({{reach - 100, 50}}, 100), allDemand(survey));
  };
  const Findings within = judged(295.1);
  EXPECT_EQ(blamed(within), 0);
  EXPECT_THAT(within.unserved, ElementsAre(Field(&Unserved::missed, 1),
                                           Field(&Unserved::missed, DoubleNear(14.9 / 110, 1e-6))));
  EXPECT_EQ(blamed(judged(294.9)), 1);
}

/// The least cut: the capacity of some stations, and the demand that any of the others reaches.
double leastCut(const Site& site, const std::vector<StationRecord>& stations) {
  double least = kInfinity;
  for (unsigned full = 0; full < 1U << stations.size(); ++full) {
    double cut = 0;
    for (std::size_t i = 0; i < stations.size(); ++i)
      cut += (full >> i & 1) ? *stations[i].capacity : 0;
    for (const auto& [place, weight] : site.demand) {
      bool hasRoom = false;
      for (std::size_t i = 0; i < stations.size(); ++i)
        hasRoom =
            hasRoom || (!(full >> i & 1) &&
                        distance(place.rings[0][0], stations[i].position) <= stations[i].range);
      if (hasRoom) cut += weight;
    }
    least = std::min(least, cut);
  }
  return least;
}

TEST(Capacity, TheShareIsTheLeastCutAndTheLoadsAddUpToIt) {
  const Box town{{0, 0}, {300, 300}};
  for (unsigned seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    Inputs inputs = openGround(300, 300);
    inputs.demand.emplace(Role::demand, kPlainCrs);
    for (int id = 1; id <= 60; ++id)
      inputs.demand->add(id, toWkb(dice.pointIn(town)), dice.between(0.1, 9));
    std::vector<StationRecord> stations = stationsAt(std::vector<Point>(7), 90);
    for (StationRecord& station : stations) {
      station.position = dice.pointIn(town);
      station.capacity = dice.between(5, 60);
    }
    const Auditor auditor = auditorOf(inputs);
    const Findings findings = auditor.judge(stations);

    double total = 0;
    for (const Demand& demand : auditor.scene().site.demand) total += demand.weight;
    const double flow = leastCut(auditor.scene().site, stations);
    EXPECT_NEAR(*findings.figures.demandPercent, 100 * flow / total, 1e-9) << seed;
    EXPECT_NEAR(auditor.sharesWhileBuilding(stations).back().share, flow / total, 1e-9) << seed;
    double loads = 0;
    for (const StationRecord& station : findings.stations) {
      EXPECT_LE(*station.load, *station.capacity + 1e-12);
      loads += *station.load;
    }
    EXPECT_NEAR(loads, flow, 1e-9) << seed;
  }
}

TEST(Capacity, ASpareCandidateThatWouldMakeRoomIsAFault) {
  // The spare one reaches only the second point, which could then leave the station to the first.
  Inputs inputs = openGround(400, 100);
  inputs.demand = pointsAt(Role::demand, {{0, 50}, {180, 50}}, {10, 10});
  inputs.candidates = pointsAt(Role::candidates, {{90, 50}, {270, 50}});
  const Auditor auditor = auditorOf(inputs, withRange(100, 10));
  std::vector<StationRecord> stations = limited(stationsAt({{90, 50}}, 100), 10);
  stations[0].candidate = 0;
  EXPECT_NE(blamed(auditor.judge(stations, allDemand({}))), 0);

  const Findings findings = auditor.judge(stations, allDemand({.unusableCandidates = {1}}));
  EXPECT_EQ(blamed(findings), 0);
  EXPECT_EQ(findings.figures.demandPercent, 50);
  EXPECT_THAT(findings.unserved, ElementsAre(Field(&Unserved::reason, overCapacity)));
}

TEST(Capacity, WithFreePlacementAllThatCanBeReachedIsServed) {
  Inputs inputs = openGround(400, 100);
  inputs.demand = pointsAt(Role::demand, {{50, 50}}, {25});
  const Auditor auditor = auditorOf(inputs, withRange(100, 10));
  const auto judged = [&](std::size_t count) {
    return auditor.judge(limited(stationsAt(std::vector<Point>(count, {50, 50}), 100), 10),
                         allDemand({}));
  };
  EXPECT_EQ(blamed(judged(2)), 1);
  EXPECT_EQ(judged(3).figures.demandPercent, 100);
}

TEST(ServiceAreas, OnlyGroundThatNoUsableCandidateReachesIsExcused) {
  Inputs inputs = openGround(300, 100);
  inputs.candidates = pointsAt(Role::candidates, {{10, 10}, {20, 10}});
  inputs.serviceAreas =
      layerOf(Role::serviceAreas,
              {rectangle(0, 0, 60, 100), rectangle(40, 0, 100, 100), rectangle(100, 0, 200, 100)});
  inputs.ownersOfServiceAreas = {{1, 1}, {2, 1}, {3, 2}};
  const Auditor auditor = auditorOf(inputs, withRange(100));
  std::vector<StationRecord> both = stationsAt({{10, 10}, {20, 10}}, 1);
  both[0].candidate = 0;
  both[1].candidate = 1;
  const auto gapsOf = [&](const std::vector<StationRecord>& stations, const Survey& survey) {
    return auditor.judge(stations, {.survey = &survey}).gaps;
  };
  const auto isGap = [](double area, Gap::Reason reason) {
    return ElementsAre(
        AllOf(Field(&Gap::area, DoubleNear(area, 1e-6)), Field(&Gap::reason, reason)));
  };
  EXPECT_THAT(gapsOf(both, {}), isGap(1e4, unreachable));
  EXPECT_THAT(gapsOf({both[0]}, {}), isGap(2e4, uncovered));
  EXPECT_THAT(gapsOf({both[0]}, {.unusableCandidates = {1}}), isGap(2e4, unreachable));
  both[1].position.x += 1;
  EXPECT_THAT(gapsOf(both, {}), isGap(2e4, uncovered)) << "it has left its candidate";
}

}  // namespace
}  // namespace stationlayout::engine
