// The three methods in metres, at map coordinates.
#include "paper/methods.h"

#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "run/parallel.h"
#include "solver/paper/oracles.h"

namespace stationlayout::paper {
namespace {

using testing::HasSubstr;

constexpr Point kOrigin{584300.1, 9510100.7};
constexpr std::array kMethods = {Method::greedy, Method::checkerboard, Method::strips};
constexpr double kSlack = 1e-6;

Point at(double x, double y) { return kOrigin + Point{x, y}; }

Polygon block(double x0, double y0, double x1, double y1) {
  return {{{at(x0, y0), at(x1, y0), at(x1, y1), at(x0, y1)}}};
}

Site openGround(double width, double height, double range, double setback = 0) {
  return {.area = {block(0, 0, width, height)},
          .shape = Shape::square,
          .types = {{range, setback}},
          .resolution = 1};
}

MethodResult run(const Site& site, const Options& options, const Control& control = {}) {
  validate(site, options);
  Watch patient;
  Watch watch(control);
  return runMethod(site, options, rasterizeSite(site, patient), watch);
}

Error refusalOf(const Site& site, const Options& options) {
  try {
    run(site, options);
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), HasSubstr("use the search"));
    EXPECT_EQ(error.facts.method, options.method);
    return error;
  }
  throw std::logic_error("The run was not refused.");
}

/// For footprints that are boxes. A point left out by squares has one at their sides' crossings.
void expectContract(const Site& site, const MethodResult& cover) {
  const Box area = boundsOf(site.area);
  const double toHalfSide = site.shape == Shape::circle ? 1 / std::numbers::sqrt2 : 1;
  std::vector<Box> squares;
  squares.reserve(site.existing.size());
  for (const ExistingStation& station : site.existing) {
    squares.push_back(Box::around(station.position, toHalfSide * station.range + kSlack));
  }
  for (const Station& station : cover.stations) {
    const Point p = station.position;
    ASSERT_TRUE(area.contains(p));
    for (const Footprint& footprint : site.footprints) {
      ASSERT_GE(Metric(site.hazardShape.value_or(site.shape))
                    .length(boundsOf(footprint.outline).nearestTo(p) - p),
                footprint.setback.value_or(site.types[0].setback) - kSlack);
    }
    squares.push_back(Box::around(p, toHalfSide * site.types[0].range + kSlack));
  }
  std::set<double> columns = {area.min.x};
  std::set<double> rows = {area.min.y};
  for (const Box& square : squares) {
    columns.insert(std::clamp(square.max.x + kSlack / 10, area.min.x, area.max.x));
    rows.insert(std::clamp(square.max.y + kSlack / 10, area.min.y, area.max.y));
  }
  for (const double x : columns) {
    for (const double y : rows) {
      ASSERT_TRUE(std::ranges::any_of(squares, [&](const Box& s) { return s.contains({x, y}); }));
    }
  }
}

Site randomSite(Dice& dice) {
  const auto real = [&](Length least, Length most) {
    return static_cast<double>(dice.roll(least * 9973, most * 9973)) / 9973;
  };
  const double width = real(5, 150);
  const double height = real(5, 150);
  const double range = real(15, 40);
  Site site = openGround(width, height, range, real(1, 5));
  site.shape = dice.roll(0, 1) == 0 ? Shape::circle : Shape::square;
  site.resolution = real(1, 4) / 2;
  for (Length count = dice.roll(0, 14); count > 0; --count) {
    const Point corner{real(-15, 150), real(-15, 150)};
    const Point far = corner + Point{real(2, 25), real(2, 25)};
    site.footprints.push_back({block(corner.x, corner.y, far.x, far.y)});
    if (count % 4 == 0) site.footprints.back().setback = real(1, 9);
  }
  return site;
}

std::string nameOf(const testing::TestParamInfo<Method>& info) {
  return std::array{"greedy", "checkerboard", "strips"}[info.index];
}

class EachMethod : public testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(Paper, EachMethod, testing::ValuesIn(kMethods), nameOf);

TEST_P(EachMethod, KeepsTheContractOrSaysWhyNot) {
  Dice dice(11);
  int solved = 0;
  for (int i = 0; i < 150; ++i) {
    const Site site = randomSite(dice);
    try {
      const MethodResult cover = run(site, {GetParam()});
      ASSERT_NO_FATAL_FAILURE(expectContract(site, cover)) << "instance " << i;
      ASSERT_EQ(cover.guarantee.ofOptimum.has_value(), site.shape == Shape::square);
      ++solved;
    } catch (const Error& error) {
      ASSERT_THAT(error.kind,
                  testing::AnyOf(Error::Kind::noCoverExists, Error::Kind::keepOutNotThin));
      ASSERT_TRUE(boundsOf(site.area).contains(error.where.value()));
    }
  }
  EXPECT_GT(solved, 75);
}

TEST_P(EachMethod, TilesOpenGroundWhateverTheCellSize) {
  for (const double resolution : {1.0, 0.3, 7.0, 1 / 3.0}) {
    Site site = openGround(100.2, 66.8, 16.7);
    site.resolution = resolution;
    const MethodResult cover = run(site, {GetParam()});
    expectContract(site, cover);
    // A third of a metre has no unit in common with the range, which is then rounded down.
    if (resolution != 1 / 3.0) {
      EXPECT_EQ(cover.stations.size(), 6U) << resolution;
    }
  }
}

TEST_P(EachMethod, CoversALastStripOfAHairsBreadth) {
  const Site site = openGround(40.00002, 20, 10);
  const MethodResult cover = run(site, {GetParam()});
  expectContract(site, cover);
  EXPECT_EQ(cover.stations.size(), 3U);
}

TEST_P(EachMethod, TakesARangeFarBeyondTheArea) {
  EXPECT_EQ(run(openGround(40, 0.4, 1e30), {GetParam()}).stations.size(), 1U);
}

TEST_P(EachMethod, FindsNoCoverBehindKeepOutAtTheBorder) {
  Site site = openGround(30, 30, 5, 1);
  site.footprints = {{block(-1, -1, 6, 31)}};
  const Error error = refusalOf(site, {GetParam()});
  EXPECT_EQ(error.kind, Error::Kind::noCoverExists);
  EXPECT_LT(error.where.value().x, at(2, 0).x);

  site.footprints = {{block(11, -1, 18, 31)}};
  expectContract(site, run(site, {GetParam()}));
}

TEST_P(EachMethod, TakesAHazardZoneOfTheOtherShape) {
  for (const Shape shape : {Shape::circle, Shape::square}) {
    Site site = openGround(60, 60, 20, 4);
    site.footprints = {{block(22, 22, 28, 28)}, {block(41, 12, 44, 18)}};
    site.shape = shape;
    site.hazardShape = shape == Shape::circle ? Shape::square : Shape::circle;
    const MethodResult result = run(site, {GetParam()});
    expectContract(site, result);
    EXPECT_EQ(result.guarantee.ofOptimum.has_value(), shape == Shape::square);
  }
}

TEST_P(EachMethod, TakesARectangleWithExtraVertices) {
  Site site = openGround(40, 20, 10);
  site.area = {{{{at(0, 0), at(0, 7), at(0, 20), at(13, 20), at(40, 20), at(40, 0), at(0, 0)}}}};
  EXPECT_EQ(run(site, {GetParam()}).stations.size(), 2U);
}

TEST_P(EachMethod, RefusesAnyOtherArea) {
  Polygon holed = block(0, 0, 40, 20);
  holed.rings.push_back(block(9, 9, 10, 10).rings[0]);
  const Polygon chipped{{{at(0, 0), at(40, 0), at(40, 19.99), at(39.99, 20), at(0, 20)}}};
  const std::vector<std::vector<Polygon>> areas = {
      {holed}, {chipped}, {block(0, 0, 9, 20), block(10, 0, 40, 20)}};
  for (const std::vector<Polygon>& area : areas) {
    Site site = openGround(40, 20, 10);
    site.area = area;
    const Error error = refusalOf(site, {GetParam()});
    EXPECT_EQ(error.kind, Error::Kind::areaNotRectangle);
    EXPECT_TRUE(error.where);
  }
}

TEST_P(EachMethod, RefusesOptionsByName) {
  const Site plain = openGround(40, 40, 20);
  const Method method = GetParam();
  const auto expectRefused = [](const Site& site, const Options& options, Error::Option option) {
    const Error error = refusalOf(site, options);
    EXPECT_EQ(error.kind, Error::Kind::unsupportedOption);
    EXPECT_EQ(error.facts.cause, Error::Cause::methodLacksOption);
    EXPECT_EQ(error.facts.option, option);
  };
  const auto with = [&](auto Site::* member, const auto& value) {
    Site site = plain;
    site.*member = value;
    return site;
  };
  expectRefused(plain, {.method = method, .maxStations = 3}, Error::Option::maxStations);
  expectRefused(plain, {.method = method, .targetShare = 0.5}, Error::Option::targetShare);
  expectRefused(plain, {.method = method, .maxOverlap = 3}, Error::Option::maxOverlap);
  expectRefused(with(&Site::redundancy, 2), {method}, Error::Option::redundancy);
  expectRefused(with(&Site::types, std::vector<StationType>(2)), {method}, Error::Option::types);
  expectRefused(with(&Site::demand, std::vector<Demand>{{plain.area[0]}}), {method},
                Error::Option::demand);
  if (method != Method::greedy) {
    expectRefused(with(&Site::existing, std::vector<ExistingStation>(1)), {method},
                  Error::Option::existing);
  }
  if (method == Method::strips) {
    expectRefused(with(&Site::candidates, std::vector{at(20, 20)}), {method},
                  Error::Option::candidates);
  }
}

TEST_P(EachMethod, KeepsOffNoGoGround) {
  Site site = openGround(20, 20, 10);
  site.noGo = {block(8, 8, 12, 12)};
  const MethodResult cover = run(site, {GetParam()});
  expectContract(site, cover);
  for (const Station& station : cover.stations) {
    EXPECT_GE(Metric(Shape::square).length(station.position - at(10, 10)), 2 - kSlack);
  }
}

TEST_P(EachMethod, CanBeCancelledAndIgnoresAStop) {
  const Site site = openGround(40, 40, 10);
  EXPECT_THROW(run(site, {GetParam()}, {.poll = [] { return Request::cancel; }}), Cancelled);
  expectContract(site, run(site, {GetParam()}, {.poll = [] { return Request::keepBest; }}));
}

TEST(Methods, StateTheirGuarantees) {
  const Site site = openGround(40, 40, 10);
  const Guarantee checkerboard = run(site, {Method::checkerboard}).guarantee;
  EXPECT_EQ(checkerboard.ofDiscreteOptimum, 4);
  EXPECT_EQ(checkerboard.ofOptimum, 16);
  const Guarantee strips = run(site, {Method::strips}).guarantee;
  EXPECT_FALSE(strips.ofDiscreteOptimum);
  EXPECT_EQ(strips.ofOptimum, 2);
  const Guarantee greedy = run(site, {Method::greedy}).guarantee;
  EXPECT_DOUBLE_EQ(greedy.ofDiscreteOptimum.value(), 1 + std::log(4));
  EXPECT_DOUBLE_EQ(greedy.ofOptimum.value(), 4 * (1 + std::log(4)));
}

TEST(Methods, StripsTestTheMergedKeepOut) {
  // Each house is 6 + 2 × 1 m across, well under two ranges. Grown, they merge into a cross.
  Site site = openGround(60, 60, 6, 1);
  for (const double step : {-7, 0, 7}) {
    site.footprints.push_back({block(27 + step, 27, 33 + step, 33)});
    site.footprints.push_back({block(27, 27 + step, 33, 33 + step)});
  }
  const Error error = refusalOf(site, {Method::strips});
  EXPECT_EQ(error.kind, Error::Kind::keepOutNotThin);
  EXPECT_NEAR(error.facts.westToEast.length, 22, 1e-3);
  EXPECT_NEAR(error.facts.halfSide, 6, 1e-3);
  EXPECT_LT(Metric(Shape::square).length(error.where.value() - at(30, 30)), 11);
  expectContract(site, run(site, {Method::checkerboard}));
}

TEST(Methods, StandOnGivenCandidatesAtTheirOwnCoordinates) {
  Site site = openGround(40, 20, 12, 2);
  site.footprints = {{block(19, 9, 21, 11)}};
  site.candidates = {{at(20, 12), at(10 + 1 / 7.0, 10), at(-1, 10), at(29, 9 + 1 / 3.0), at(3, 3)}};
  for (const Method method : {Method::greedy, Method::checkerboard}) {
    const MethodResult cover = run(site, {method});
    expectContract(site, cover);
    EXPECT_THAT(cover.stations,
                testing::UnorderedElementsAre(Station{(*site.candidates)[1], 0, 1},
                                              Station{(*site.candidates)[3], 0, 3}));
    EXPECT_EQ(cover.guarantee.ofOptimum, cover.guarantee.ofDiscreteOptimum);
  }
  site.candidates->resize(3);
  EXPECT_EQ(refusalOf(site, {Method::greedy}).kind, Error::Kind::noCoverExists);
}

TEST(Methods, GreedyCountsOnExistingStations) {
  Site site = openGround(60, 20, 10, 1);
  site.footprints = {{block(-5, -5, 19, 25)}};
  site.existing = {{at(5, 10), 35}};
  const MethodResult cover = run(site, {Method::greedy});
  expectContract(site, cover);
  EXPECT_EQ(cover.stations.size(), 1U);

  site.existing = {{at(-1e7, 10), 2e7}};
  EXPECT_THAT(run(site, {Method::greedy}).stations, testing::IsEmpty());
}

TEST(Methods, CheckerboardDoesNotDependOnThreads) {
  Site site = openGround(300, 300, 20, 3);
  for (int i = 0; i < 40; ++i) {
    const Point corner{30.0 + i * 37 % 240, 30.0 + i * 6};
    site.footprints.push_back({block(corner.x, corner.y, corner.x + 9, corner.y + 7)});
  }
  MethodResult alone;
  withThreads(1, [&] { alone = run(site, {Method::checkerboard}); });
  EXPECT_EQ(run(site, {Method::checkerboard}).stations, alone.stations);
}

}  // namespace
}  // namespace stationlayout::paper
