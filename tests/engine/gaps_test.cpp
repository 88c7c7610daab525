#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "engine/support.h"

namespace stationlayout::engine {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;
using std::numbers::sqrt3;
using testing::IsEmpty;
using testing::SizeIs;

/// Stations at the centres of `across` by `across` squares of 100 m.
std::vector<Point> lattice(int across) {
  std::vector<Point> positions;
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      positions.push_back({50.0 + 100 * column, 50.0 + 100 * row});
    }
  }
  return positions;
}

TEST(Gaps, WithoutStationsAreTheArea) {
  const Findings findings = auditorOf(openGround(300, 200)).judge({});
  ASSERT_THAT(findings.gaps, SizeIs(1));
  EXPECT_EQ(findings.figures.uncoveredArea, 60000);
  EXPECT_EQ(findings.figures.coveredPercent, 0);
}

TEST(Gaps, HaveTheAreaOfTrueCircles) {
  const Findings findings =
      auditorOf(openGround(400, 400)).judge(stationsAt({{200, 200}, {0, 0}, {400, 200}}, 50));
  ASSERT_THAT(findings.gaps, SizeIs(1));
  EXPECT_THAT(findings.gaps[0].outline.rings, SizeIs(2));
  EXPECT_NEAR(findings.gaps[0].area, 160000 - 1.75 * pi * 2500, 0.02);
  EXPECT_NEAR(areaOf(findings.gaps[0].outline), findings.gaps[0].area, 0.2);
}

TEST(Gaps, AreNoneWhereFourCirclesMeetInAPoint) {
  const Findings findings =
      auditorOf(openGround(900, 900)).judge(stationsAt(lattice(9), 50 * sqrt2));
  EXPECT_THAT(findings.gaps, IsEmpty());
  EXPECT_EQ(findings.figures.coveredPercent, 100);
}

TEST(Gaps, AreNoneInAnExactHexagonalCoverFarFromTheOrigin) {
  const Point corner{385000, 6671000};
  std::vector<Point> positions;
  for (int row = 0; row < 12; ++row) {
    for (int column = 0; column < 12; ++column) {
      positions.push_back(plus(corner, {100 * sqrt3 * (column - row % 2 / 2.0), 150.0 * row}));
    }
  }
  const Polygon area = rectangle(corner.x, corner.y, corner.x + 1500, corner.y + 1500);
  const Auditor auditor = auditorOf({.area = layerOf(Role::area, {area}, "EPSG:32635")});
  EXPECT_THAT(auditor.judge(stationsAt(positions, 100)).gaps, IsEmpty());
  EXPECT_GT(auditor.judge(stationsAt(positions, 99.9999)).gaps.size(), 150);
}

TEST(Gaps, AreNoneWhereSquaresAbut) {
  const Auditor auditor = auditorOf(openGround(900, 900), {.shape = Shape::square});
  const Findings findings = auditor.judge(stationsAt(lattice(9), 50), {.maxOverlap = 1});
  EXPECT_THAT(findings.gaps, IsEmpty());
  EXPECT_THAT(findings.violations, IsEmpty());
}

TEST(Gaps, OfAMillimetreAreFound) {
  const Findings findings =
      auditorOf(openGround(300, 300)).judge(stationsAt(lattice(3), 50 * sqrt2 - 0.0005));
  ASSERT_THAT(findings.gaps, SizeIs(16));
  EXPECT_NEAR(findings.gaps[0].area, 1e-6, 1e-7);
  EXPECT_LT(findings.figures.coveredPercent, 100);
  for (const Gap& gap : findings.gaps) {
    EXPECT_TRUE(isValid(gap.outline));
    EXPECT_NEAR(std::remainder(gap.inside.x, 100), 0, 0.001);
    EXPECT_NEAR(std::remainder(gap.inside.y, 100), 0, 0.001);
  }
}

TEST(Gaps, ACrackBetweenSquaresIsFound) {
  const Findings findings = auditorOf(openGround(200, 100), {.shape = Shape::square})
                                .judge(stationsAt({{50, 50}, {150.001, 50}}, 50));
  ASSERT_THAT(findings.gaps, SizeIs(1));
  EXPECT_NEAR(findings.gaps[0].area, 0.1, 0.005);
}

TEST(Gaps, DuplicateStationsAddNothing) {
  const Auditor auditor = auditorOf(openGround(400, 400), {.redundancy = 2, .separation = 0});
  const Findings findings = auditor.judge(stationsAt({{200, 200}, {200, 200}}, 50));
  ASSERT_THAT(findings.gaps, SizeIs(1));
  EXPECT_NEAR(findings.gaps[0].area, 160000 - pi * 2500, 0.01);
}

TEST(Gaps, AroundThousandsOfDiscsTakeFewerVerticesAndKeepTheirArea) {
  const Findings findings = auditorOf(openGround(7000, 7000)).judge(stationsAt(lattice(70), 10));
  ASSERT_THAT(findings.gaps, SizeIs(1));
  ASSERT_THAT(findings.gaps[0].outline.rings, SizeIs(4901));
  EXPECT_LT(findings.gaps[0].outline.rings[1].size(), 420);
  EXPECT_NEAR(findings.gaps[0].area, 4900 * (10000 - pi * 100), 7);
}

TEST(Gaps, AreTracedAmongStationsMicronsApart) {
  Dice dice(2);
  for (const Shape shape : {Shape::circle, Shape::square}) {
    const Auditor auditor =
        auditorOf(openGround(200, 200), {.shape = shape, .redundancy = 3, .separation = 0});
    for (const double scatter : {1e-9, 1e-7, 1e-5, 1e-3}) {
      std::vector<Point> positions(30);
      for (Point& position : positions) position = dice.pointIn(Box::around({100, 100}, scatter));
      const Findings findings = auditor.judge(stationsAt(positions, 100));
      EXPECT_NEAR(findings.figures.uncoveredArea, shape == Shape::circle ? 40000 - pi * 10000 : 0,
                  1);
    }
  }
}

TEST(Gaps, AnIslandInAHoleIsAGapOfItsOwn) {
  std::vector<Point> positions(13, {300, 300});
  for (int i = 0; i < 12; ++i) positions[i] = plus(positions[i], polar(120, i * pi / 6));
  const Findings findings = auditorOf(openGround(600, 600)).judge(stationsAt(positions, 40));
  ASSERT_THAT(findings.gaps, SizeIs(2));
  EXPECT_THAT(findings.gaps[0].outline.rings, SizeIs(2));
  EXPECT_THAT(findings.gaps[1].outline.rings, SizeIs(2));
}

/// An area with holes and islands, and stations of several ranges; on a coarse grid if `aligned`.
struct RandomLayout {
  RandomLayout(Dice& dice, bool aligned) {
    Polygon main = aligned ? rectangle(0, 0, 600, 600) : dice.star({300, 300}, 300, 14);
    main.rings.push_back(
        (aligned ? rectangle(250, 250, 350, 350) : dice.star({300, 300}, 90, 6)).rings[0]);
    area = {main, aligned ? rectangle(600, 600, 700, 700) : dice.star({650, 650}, 50, 5)};
    for (int i = 1 + dice.below(60); i > 0; --i) {
      const Point position =
          aligned ? Point{50.0 * dice.below(15), 50.0 * dice.below(15)} : dice.pointIn(box);
      const double range = aligned ? 50 * (1 + dice.below(3)) : dice.between(20, 160);
      stations.push_back({.number = i, .position = position, .range = range});
    }
  }

  /// How many stations reach a point of the area; empty elsewhere, and within 1 cm of any outline.
  std::optional<int> depthAt(Point p, Shape shape) const {
    if (std::ranges::none_of(area,
                             [&](const Polygon& a) { return signedDistance(p, a) < -0.01; })) {
      return std::nullopt;
    }
    int depth = 0;
    for (const StationRecord& station : stations) {
      const double margin = station.range - distance(p, station.position, shape);
      if (std::abs(margin) < 0.01) return std::nullopt;
      if (margin > 0) ++depth;
    }
    return depth;
  }

  /// The area that fewer than `required` reach, summed over thin strips by interval arithmetic.
  double shortArea(int required, Shape shape) const {
    constexpr double kStrip = 0.25;
    double sum = 0;
    for (int strip = 0; strip < 700 / kStrip; ++strip) {
      sum += kStrip * shortLength((strip + 0.5) * kStrip, required, shape);
    }
    return sum;
  }

  double shortLength(double y, int required, Shape shape) const {
    std::vector<std::pair<double, int>> steps;
    for (const Polygon& polygon : area) {
      for (const Ring& ring : polygon.rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
          const auto [a, b] = edgeOf(ring, i);
          if ((a.y > y) != (b.y > y))
            steps.emplace_back(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), 0);
        }
      }
    }
    for (const StationRecord& station : stations) {
      const double dy = y - station.position.y;
      if (std::abs(dy) >= station.range) continue;
      const double half = shape == Shape::square
                              ? station.range
                              : std::sqrt(station.range * station.range - dy * dy);
      steps.emplace_back(station.position.x - half, 1);
      steps.emplace_back(station.position.x + half, -1);
    }
    std::ranges::sort(steps);
    double length = 0;
    int depth = 0;
    bool inside = false;
    for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
      depth += steps[i].second;
      inside = inside != (steps[i].second == 0);
      if (inside && depth < required) length += steps[i + 1].first - steps[i].first;
    }
    return length;
  }

  Box box{{0, 0}, {700, 700}};
  std::vector<Polygon> area;
  std::vector<StationRecord> stations;
};

void expectDenseCheckAgrees(const RandomLayout& layout, const Rules& rules, Dice& dice) {
  const Findings findings =
      auditorOf({.area = layerOf(Role::area, layout.area)}, rules).judge(layout.stations);
  // The strips' own error is up to half a strip along a square's edge.
  EXPECT_NEAR(findings.figures.uncoveredArea, layout.shortArea(rules.redundancy, rules.shape),
              rules.shape == Shape::circle ? 10 : 250);
  std::vector<Box> boxes;
  for (const Gap& gap : findings.gaps) {
    ASSERT_TRUE(isValid(gap.outline));
    EXPECT_NEAR(areaOf(gap.outline), gap.area, 1e-3 * lengthOf(gap.outline.rings[0]) + 10);
    EXPECT_LT(layout.depthAt(gap.inside, rules.shape).value_or(0), rules.redundancy);
    boxes.push_back(boxOf(gap.outline));
  }
  for (int sample = 0; sample < 1000; ++sample) {
    const Point p = dice.pointIn(layout.box);
    const std::optional<int> depth = layout.depthAt(p, rules.shape);
    if (!depth) continue;
    std::vector<Gap::Reason> found;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      if (boxes[i].holds({p, p}) && signedDistance(p, findings.gaps[i].outline) < 0) {
        found.push_back(findings.gaps[i].reason);
      }
    }
    std::vector<Gap::Reason> expected;
    if (*depth < rules.redundancy) {
      expected.push_back(*depth == 0 ? Gap::Reason::uncovered : Gap::Reason::tooFewStations);
    }
    ASSERT_EQ(found, expected) << p.x << ' ' << p.y;
  }
}

TEST(Gaps, AgreeWithADenseCheckOnRandomLayouts) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Rules rules{.shape = seed % 2 == 0 ? Shape::circle : Shape::square,
                      .redundancy = 1 + static_cast<int>(seed % 3),
                      .separation = 0};
    expectDenseCheckAgrees(RandomLayout(dice, seed % 4 < 2), rules, dice);
  }
}

/// The one gap that squares leave at the east end of a strip, from `x` to 200.
Gap gapEastOf(double x, const AuditOptions& options) {
  const Rules rules{.shape = Shape::square, .types = {{100, 0}}};
  return auditorOf(openGround(200, 10), rules)
      .judge(stationsAt({{x - 100, 5}}, 100), options)
      .gaps.at(0);
}

/// Cells of 10 m in the strip.
Raster cells(int begin, int end) { return {.cellSize = 10, .runs = {{0, begin, end}}}; }

TEST(Reasons, UnreachableGroundExcusesItsFringeAndNoMore) {
  const Survey survey{.unreachable = cells(19, 20)};
  EXPECT_EQ(gapEastOf(195, {.survey = &survey}).reason, Gap::Reason::unreachable);
  EXPECT_EQ(gapEastOf(185, {.survey = &survey}).reason, Gap::Reason::unreachable);
  EXPECT_EQ(gapEastOf(184.97, {.survey = &survey}).reason, Gap::Reason::uncovered);
  EXPECT_EQ(gapEastOf(195, {}).reason, Gap::Reason::uncovered);
}

TEST(Reasons, AGapBesideUnreachableGroundIsFringe) {
  Survey survey{.unreachable = cells(20, 21)};
  survey.unreachable.origin.x = 1;
  EXPECT_EQ(gapEastOf(197, {.survey = &survey}).reason, Gap::Reason::fringe);
}

TEST(Reasons, ReachableGroundAmidUnreachableIsNotExcused) {
  const Survey survey{.unreachable = {.cellSize = 10, .runs = {{0, 12, 15}, {0, 17, 20}}}};
  EXPECT_EQ(gapEastOf(120, {.survey = &survey}).reason, Gap::Reason::uncovered);
  EXPECT_EQ(gapEastOf(120, {.survey = &survey, .partialCover = true}).reason, Gap::Reason::budget);
}

TEST(Reasons, GroundThatTooFewCanReachIsExcusedOnlyIfCoveredOnce) {
  const Auditor auditor = auditorOf(openGround(200, 10),
                                    {.shape = Shape::square, .types = {{100, 0}}, .redundancy = 2});
  const Survey survey{.underReached = cells(15, 20)};
  const auto judge = [&](double first, double second) {
    return auditor.judge(stationsAt({{first, 5}, {second, 5}}, 100), {.survey = &survey});
  };
  EXPECT_EQ(judge(50, 100).gaps.at(0).reason, Gap::Reason::tooFewCanReach);
  EXPECT_FALSE(breachOfContract(judge(50, 100)));
  EXPECT_EQ(judge(40, 100).gaps.at(0).reason, Gap::Reason::tooFewStations);
  EXPECT_TRUE(breachOfContract(judge(40, 100)));
  EXPECT_TRUE(breachOfContract(judge(50, 90)));
}

TEST(UnreachableGround, IsCutToTheAreaAndCountedOnce) {
  const Scene scene = prepare(openGround(195, 8), {});
  const std::vector<Gap> gaps =
      unreachableGround(scene, {.unreachable = cells(18, 20), .underReached = cells(10, 20)});
  ASSERT_THAT(gaps, SizeIs(2));
  EXPECT_EQ(gaps[0].reason, Gap::Reason::tooFewCanReach);
  EXPECT_EQ(gaps[0].area, 640);
  EXPECT_EQ(gaps[1].reason, Gap::Reason::unreachable);
  EXPECT_EQ(gaps[1].area, 120);
  EXPECT_NEAR(gaps[1].place.lat, 50, 0.001);
}

TEST(Demand, CountsPointsWholeAndPolygonsByArea) {
  Inputs inputs = openGround(100, 100);
  inputs.demand.emplace(Role::demand, kPlainCrs);
  inputs.demand->add(1, wkbOf("POINT(-30 40)"), 1);
  inputs.demand->add(2, wkbOf("POINT(40 40)"), 2);
  inputs.demand->add(3, wkbOf("POLYGON((0 0,50 0,50 50,0 50,0 0))"), 4);
  inputs.demand->add(4, wkbOf("POLYGON((1 1,2 1,2 2,1 1))"), 3);
  const Findings findings = auditorOf(inputs).judge(stationsAt({{0, 0}}, 50));
  EXPECT_NEAR(findings.figures.demandPercent.value(), 10 * (1 + pi + 3), 1e-4);
  EXPECT_EQ(
      auditorOf(inputs, {.redundancy = 2}).judge(stationsAt({{0, 0}}, 50)).figures.demandPercent,
      0);
}

}  // namespace
}  // namespace stationlayout::engine
