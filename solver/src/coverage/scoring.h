// The search's inner loop, in the widest vector code that the processor has.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "stationlayout/geometry.h"

namespace stationlayout {

/// A witness, as the scoring sees it: reaching it from within `range` earns `worth`.
struct WeightedPoint {
  Point point;
  double range;
  double worth;
};

/// Positions to be scored, one to a vector lane.
struct Trials {
  static constexpr std::size_t kCapacity = 128;

  std::size_t size = 0;
  alignas(64) std::array<double, kCapacity> x{};
  alignas(64) std::array<double, kCapacity> y{};
  alignas(64) std::array<double, kCapacity> score{};

  void add(Point position) {
    x[size] = position.x;
    y[size++] = position.y;
  }
};

/// Sets each trial's score to the worth of the prizes that it reaches. Each lane adds them up in
/// the same order, so the scores do not depend on the vector width.
void score(Shape shape, std::span<const WeightedPoint> targets, Trials& trials);

}  // namespace stationlayout
