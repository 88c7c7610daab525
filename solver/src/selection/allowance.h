// How much a search among posts may do. Work is counted in entries of the incidence that are
// visited, so it tracks time and still repeats.
#pragma once

#include <cstdint>

#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout::selection {

/// Searches that run side by side. Their number does not depend on the threads.
inline constexpr std::size_t kLanes = 2;

struct Allowance {
  Effort effort;
  std::uint64_t seed;
  Watch& watch;

  /// Work for each lane, given that of `balanced`.
  double scaled(double balanced) const {
    return balanced * (effort == Effort::fast ? 0.1 : effort == Effort::balanced ? 1 : 8);
  }
};

}  // namespace stationlayout::selection
