#include "coverage/scoring.h"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "coverage/scoring.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stationlayout::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <Shape kShape>
void scoreShape(std::span<const WeightedPoint> targets, Trials& trials) {
  const hn::CappedTag<double, 8> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto earned = [&](const WeightedPoint& target, std::size_t first) HWY_ATTR {
    const auto across = hn::Sub(hn::Load(tag, &trials.x[first]), hn::Set(tag, target.point.x));
    const auto up = hn::Sub(hn::Load(tag, &trials.y[first]), hn::Set(tag, target.point.y));
    const auto reached =
        kShape == Shape::circle
            ? hn::Le(hn::Add(hn::Mul(across, across), hn::Mul(up, up)),
                     hn::Set(tag, target.range * target.range))
            : hn::Le(hn::Max(hn::Abs(across), hn::Abs(up)), hn::Set(tag, target.range));
    return hn::IfThenElseZero(reached, hn::Set(tag, target.worth));
  };
  for (std::size_t first = 0; first < trials.size; first += 2 * lanes) {
    auto low = hn::Zero(tag);
    auto high = hn::Zero(tag);
    for (const WeightedPoint& target : targets) {
      low = hn::Add(low, earned(target, first));
      high = hn::Add(high, earned(target, first + lanes));
    }
    hn::Store(low, tag, &trials.score[first]);
    hn::Store(high, tag, &trials.score[first + lanes]);
  }
}

void scoreInDiscs(std::span<const WeightedPoint> targets, Trials& trials) {
  scoreShape<Shape::circle>(targets, trials);
}

void scoreInSquares(std::span<const WeightedPoint> targets, Trials& trials) {
  scoreShape<Shape::square>(targets, trials);
}

}  // namespace stationlayout::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stationlayout {

HWY_EXPORT(scoreInDiscs);
HWY_EXPORT(scoreInSquares);

void scoreDiscs(std::span<const WeightedPoint> targets, Trials& trials) {
  HWY_DYNAMIC_DISPATCH(scoreInDiscs)(targets, trials);
}

void scoreSquares(std::span<const WeightedPoint> targets, Trials& trials) {
  HWY_DYNAMIC_DISPATCH(scoreInSquares)(targets, trials);
}

}  // namespace stationlayout
#endif
