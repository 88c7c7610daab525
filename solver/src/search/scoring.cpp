#include "search/scoring.h"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/scoring.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stationlayout::search::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <Shape kShape>
void scoreShape(std::span<const Prize> prizes, Trials& trials) {
  const hn::CappedTag<double, 8> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto earned = [&](const Prize& prize, std::size_t first) HWY_ATTR {
    const auto across = hn::Sub(hn::Load(tag, &trials.x[first]), hn::Set(tag, prize.point.x));
    const auto up = hn::Sub(hn::Load(tag, &trials.y[first]), hn::Set(tag, prize.point.y));
    const auto reached =
        kShape == Shape::circle
            ? hn::Le(hn::Add(hn::Mul(across, across), hn::Mul(up, up)),
                     hn::Set(tag, prize.range * prize.range))
            : hn::Le(hn::Max(hn::Abs(across), hn::Abs(up)), hn::Set(tag, prize.range));
    return hn::IfThenElseZero(reached, hn::Set(tag, prize.worth));
  };
  for (std::size_t first = 0; first < trials.size; first += 2 * lanes) {
    auto low = hn::Zero(tag);
    auto high = hn::Zero(tag);
    for (const Prize& prize : prizes) {
      low = hn::Add(low, earned(prize, first));
      high = hn::Add(high, earned(prize, first + lanes));
    }
    hn::Store(low, tag, &trials.score[first]);
    hn::Store(high, tag, &trials.score[first + lanes]);
  }
}

void scoreTrials(Shape shape, std::span<const Prize> prizes, Trials& trials) {
  if (shape == Shape::circle) {
    scoreShape<Shape::circle>(prizes, trials);
  } else {
    scoreShape<Shape::square>(prizes, trials);
  }
}

}  // namespace stationlayout::search::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stationlayout::search {

HWY_EXPORT(scoreTrials);

void score(Shape shape, std::span<const Prize> prizes, Trials& trials) {
  HWY_DYNAMIC_DISPATCH(scoreTrials)(shape, prizes, trials);
}

}  // namespace stationlayout::search
#endif
