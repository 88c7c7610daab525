// Section 3.3: the squares subdivide the area into faces, and a greedy set cover covers the faces.
#pragma once

#include <span>

#include "paper/discrete_problem.h"
#include "run/watch.h"

namespace stationlayout::paper {

struct GreedyCover {
  /// In the order of choosing.
  Choice chosen;
  /// No cover from the same positions is smaller by more than this factor: 1 + ln d, where d is
  /// the most faces that one square covers.
  double ratio = 1;
};

/// Covers what is not `covered` already. Requires that a cover exists.
GreedyCover coverGreedily(const DiscreteProblem& problem, std::span<const Rect> covered,
                          Watch& watch);

}  // namespace stationlayout::paper
