// A coverage model that the solver has never heard of: neither convex nor the same both ways.
#include <gtest/gtest.h>

#include "search/search.h"
#include "solver/towns.h"

namespace stationlayout::search {
namespace {

/// A disc whose north-east quarter ends at 60% of the range.
class NotchedDisc final : public Coverage {
 public:
  NotchedDisc() : Coverage({Metric(Shape::circle), std::numbers::pi, 2, 0.002, false, true}) {}

  bool holds(const Reach& reach, Point point) const override {
    const Point way = point - reach.centre;
    return length(way) <= (way.x > 0 && way.y > 0 ? kShort : 1) * reach.range;
  }
  void shortOfHolding(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const override {
    std::ranges::transform(reaches, metres.begin(), [&](const Reach& reach) {
      return outside(length(box.farthestOffset(reach.centre)), box.max - reach.centre, reach);
    });
  }
  void shortOfMeeting(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const override {
    std::ranges::transform(reaches, metres.begin(), [&](const Reach& reach) {
      const double nearest = length(box.nearestTo(reach.centre) - reach.centre);
      return outside(nearest, box.min - reach.centre, reach);
    });
  }
  void appendStretches(const Reach& reach, double y,
                       std::vector<std::pair<double, double>>& stretches) const override {
    const double rise = y - reach.centre.y;
    stretches.emplace_back(
        reach.centre.x - metric().halfWidth(reach.range, rise),
        reach.centre.x + metric().halfWidth((rise > 0 ? kShort : 1) * reach.range, rise));
  }
  void score(std::span<const WeightedPoint> targets, Trials& trials) const override {
    for (std::size_t i = 0; i < trials.size; ++i) {
      trials.score[i] = 0;
      for (const auto& [point, range, worth] : targets) {
        if (holds({{trials.x[i], trials.y[i]}, range}, point)) trials.score[i] += worth;
      }
    }
  }
  void appendChanged(const Buckets& points, Point from, Point to, double /*least*/, double most,
                     std::vector<int>& changed) const override {
    points.forEachIn(Box::around(from, most + length(to - from)),
                     [&](int i, Point) { changed.push_back(i); });
  }
  void aimAt(Point target, double range, std::span<Point> positions) const override {
    for (Point& position : positions) {
      const Point way = target - position;
      const double most = (way.x > 0 && way.y > 0 ? kShort : 1) * range;
      position = target - most / std::max(length(way), most) * way;
    }
  }
  std::vector<Lattice> lattices(const Box& bounds, Point /*along*/, double range) const override {
    return {Lattice::spanning(bounds, range, 0, range / 2, range)};
  }

 private:
  static constexpr double kShort = 0.6;

  static double outside(double distance, Point way, const Reach& reach) {
    return std::max(distance - reach.range,
                    std::min({way.x, way.y, distance - kShort * reach.range}));
  }
};

class OtherCoverage : public testing::Test {
 protected:
  Layout solveWith(const Options& options) {
    Watch watch;
    const SiteRaster raster = rasterizeSite(site_, watch);
    const SiteModel model(site_, coverage_, raster);
    return findLayout(model, findAttainableNeed(model, watch), options, watch);
  }

  double sampledShare(const Layout& layout) const {
    int held = 0;
    for (int x = 0; x <= 400; ++x) {
      for (int y = 0; y <= 300; ++y) {
        const auto holds = [&](const Station& station) {
          return coverage_.holds({station.position + Point{1e-6, 1e-6}, 80 + 1e-5},
                                 {1.0 * x, 1.0 * y});
        };
        held += std::ranges::any_of(layout.stations, holds) ? 1 : 0;
      }
    }
    return held / (401.0 * 301);
  }

  NotchedDisc coverage_;
  Site site_{.area = {towns::rectangle(0, 0, 400, 300)},
             .footprints = {{towns::rectangle(100, 100, 130, 160)}},
             .types = {{80, 3, 1}},
             .resolution = 1};
};

TEST_F(OtherCoverage, IsCoveredInFullWithMoreStationsThanDiscsTake) {
  const Layout layout = solveWith({.effort = Effort::fast});
  EXPECT_EQ(sampledShare(layout), 1);
  const Layout byDiscs = solve(site_, {.effort = Effort::fast});
  EXPECT_LT(sampledShare(byDiscs), 0.99);
  EXPECT_GT(layout.stations.size(), byDiscs.stations.size());
  EXPECT_LT(layout.stations.size(), 2 * byDiscs.stations.size());
  EXPECT_LE(layout.lowerBound.value(), std::ssize(layout.stations));
}

TEST_F(OtherCoverage, MeetsATargetShare) {
  const double share = sampledShare(solveWith({.effort = Effort::fast, .targetShare = 0.8}));
  EXPECT_GT(share, 0.795);
  EXPECT_LT(share, 0.93);
}

}  // namespace
}  // namespace stationlayout::search
