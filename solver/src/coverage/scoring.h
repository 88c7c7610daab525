// The search's inner loop, in the widest vector code that the processor has.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "stationlayout/geometry.h"

namespace stationlayout {

/// A station that holds the point with this range earns `worth`.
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

/// `Coverage::score` for each of the two shapes.
void scoreDiscs(std::span<const WeightedPoint> targets, Trials& trials);
void scoreSquares(std::span<const WeightedPoint> targets, Trials& trials);

}  // namespace stationlayout
