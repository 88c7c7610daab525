#include "coverage/coverage.h"

#include <gtest/gtest.h>

#include "solver/towns.h"

namespace stationlayout {
namespace {

/// What `Coverage` promises, for each model that a site can ask for.
class CoverageLaws : public testing::TestWithParam<Site> {
 protected:
  double between(double low, double high) { return towns::uniform(random_, low, high); }
  Point pointIn(const Box& box) {
    return {between(box.min.x, box.max.x), between(box.min.y, box.max.y)};
  }
  Point somewhere() { return pointIn(Box::around({385000, 6671000}, 60)); }

  std::unique_ptr<const Coverage> coverage_ = coverageOf(GetParam());
  std::mt19937 random_{1};
};

TEST_P(CoverageLaws, AnswersAboutABoxHoldForItsPoints) {
  int held = 0;
  int missed = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Reach reach{somewhere(), between(20, 70), {.blockedRange = between(0, 20)}};
    const Box box = Box::around(somewhere(), between(0.1, 20));
    const Point movedTo = somewhere();
    double greatest = 0;
    coverage_->shortOfHolding({&reach, 1}, box, {&greatest, 1});
    held += coverage_->holdsAll(reach, box) ? 1 : 0;
    missed += coverage_->mayMeet(reach, box) ? 0 : 1;
    for (int sample = 0; sample < 20; ++sample) {
      const Point point = pointIn(box);
      const double shortfall = coverage_->shortfall(reach, {point, point});
      ASSERT_EQ(coverage_->holds(reach, point), shortfall <= 0);
      ASSERT_LE(shortfall, greatest);
      ASSERT_GE(shortfall, coverage_->shortfall(reach, box));
      if (shortfall > 0) continue;
      ASSERT_TRUE(reach.bounds().contains(point));
      ASSERT_TRUE(coverage_->metric().isWithin(point - reach.centre, reach.range));
      ASSERT_TRUE(coverage_->mayLose(reach.centre, movedTo, box) ||
                  coverage_->holds({movedTo, reach.range}, point));
    }
  }
  EXPECT_GT(held, 100);
  EXPECT_GT(missed, 100);
}

TEST_P(CoverageLaws, StretchesHoldWhatTheReachHolds) {
  for (int trial = 0; trial < 2000; ++trial) {
    const Reach reach{somewhere(), 50, {.blockedRange = between(0, 30)}};
    const Point point = pointIn(reach.bounds()) + Point{between(-20, 20), 0};
    std::vector<std::pair<double, double>> stretches;
    coverage_->appendStretches(reach, point.y, stretches);
    ASSERT_EQ(coverage_->holds(reach, point), std::ranges::any_of(stretches, [&](const auto& s) {
                return s.first <= point.x && point.x <= s.second;
              }));
  }
}

TEST_P(CoverageLaws, AScoreAddsUpWhatThePositionHolds) {
  std::vector<WeightedPoint> targets(37);
  for (WeightedPoint& target : targets) target = {somewhere(), between(30, 50), between(-1, 2)};
  Trials trials;
  while (trials.size < 101) trials.add(somewhere());
  coverage_->score(targets, trials);
  for (std::size_t i = 0; i < trials.size; ++i) {
    double expected = 0;
    for (const auto& [point, range, worth] : targets) {
      if (coverage_->holds({{trials.x[i], trials.y[i]}, range}, point)) expected += worth;
    }
    ASSERT_EQ(trials.score[i], expected);
  }
}

TEST_P(CoverageLaws, NamesEachPointThatAMoveGainsOrLoses) {
  Buckets index(Box::around(somewhere(), 100), 20);
  std::vector<Point> points(500);
  for (int i = 0; i < std::ssize(points); ++i) index.insert(points[i] = somewhere(), i);
  for (int trial = 0; trial < 50; ++trial) {
    const Point from = somewhere();
    const Point to = pointIn(Box::around(from, 15));
    std::vector<int> changed;
    coverage_->appendChanged(index, from, to, 38, 42, changed);
    for (int i = 0; i < std::ssize(points); ++i) {
      const double range = between(38, 42);
      if (coverage_->holds({from, range}, points[i]) != coverage_->holds({to, range}, points[i])) {
        ASSERT_EQ(std::ranges::count(changed, i), 1);
      }
    }
  }
}

/// A tall building and a low one, among the points that the laws try.
Site siteInSight() {
  return {
      .area = {towns::rectangle(384900, 6670900, 385100, 6671100)},
      .footprints = {{.outline = towns::rectangle(385010, 6671010, 385025, 6671020)},
                     {.outline = towns::rectangle(384970, 6670975, 384980, 6670985), .height = 3}},
      .sight = Sight{}};
}

INSTANTIATE_TEST_SUITE_P(Models, CoverageLaws,
                         testing::Values(Site{.shape = Shape::circle}, Site{.shape = Shape::square},
                                         siteInSight()),
                         [](const auto& info) { return std::to_string(info.index); });

TEST(Metric, MeasuresASquareWithoutRounding) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 10000; ++trial) {
    const Point offset{towns::uniform(random, -1, 1) * 777.7,
                       towns::uniform(random, -1, 1) / 0.003};
    ASSERT_EQ(Metric(Shape::square).length(offset), towns::distance(Shape::square, offset, {}));
    ASSERT_DOUBLE_EQ(Metric(Shape::circle).length(offset), std::hypot(offset.x, offset.y));
  }
}

}  // namespace
}  // namespace stationlayout
