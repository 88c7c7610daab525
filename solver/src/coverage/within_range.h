// What discs and squares share: a station reaches all the ground within its range.
#pragma once

#include "coverage/coverage.h"

namespace stationlayout {

template <Shape kShape>
class WithinRange : public Coverage {
 public:
  using Coverage::Coverage;

  bool holds(const Reach& reach, Point point) const final {
    return kMetric.isWithin(point - reach.centre, reach.range);
  }

  void shortOfHolding(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const final {
    std::ranges::transform(reaches, metres.begin(), [box](const Reach& reach) {
      return kMetric.length(box.farthestOffset(reach.centre)) - reach.range;
    });
  }

  Shortfall leastShortOfHolding(std::span<const Reach> reaches, const Box& box) const final {
    Shortfall least;
    for (std::size_t i = 0; i < reaches.size(); ++i) {
      const double metres =
          kMetric.length(box.farthestOffset(reaches[i].centre)) - reaches[i].range;
      if (metres < least.metres) least = {metres, i};
    }
    return least;
  }

  void shortOfMeeting(std::span<const Reach> reaches, const Box& box,
                      std::span<double> metres) const final {
    std::ranges::transform(reaches, metres.begin(), [box](const Reach& reach) {
      return kMetric.length(box.nearestTo(reach.centre) - reach.centre) - reach.range;
    });
  }

  void appendStretches(const Reach& reach, double y,
                       std::vector<std::pair<double, double>>& stretches) const final {
    const double half = kMetric.halfWidth(reach.range, y - reach.centre.y);
    stretches.emplace_back(reach.centre.x - half, reach.centre.x + half);
  }

  void score(std::span<const WeightedPoint> targets, Trials& trials) const final {
    (kShape == Shape::circle ? scoreDiscs : scoreSquares)(targets, trials);
  }

  /// Most moves are short, and only the points near the old outline or the new one can change.
  void appendChanged(const Buckets& points, Point from, Point to, double least, double most,
                     std::vector<int>& changed) const final {
    Box near{from, from};
    near.include(to);
    const double inner = least * least;
    const double outer = most * most;
    points.forEachAround(near.grown(most), [=, &changed](int i, Point at) {
      const double before = kMetric.squaredLength(at - from);
      const double after = kMetric.squaredLength(at - to);
      const bool isOnceOutside = std::max(before, after) >= inner;
      if (isOnceOutside & (std::min(before, after) <= outer)) changed.push_back(i);
    });
  }

 protected:
  static constexpr Metric kMetric{kShape};
};

}  // namespace stationlayout
