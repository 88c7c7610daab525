// Theorem 4: the least cover of each cell of a four-coloured checkerboard.
#pragma once

#include "paper/discrete_problem.h"
#include "run/watch.h"

namespace stationlayout::paper {

struct CheckerboardCover {
  /// Each position once, in rising order.
  Choice chosen;
  /// The colours on the board: 4, or fewer on a single row or column. No square covers ground in
  /// two cells of one colour, so no cover from the same positions is smaller by a larger factor.
  int ratio = 4;
};

/// Requires that a cover exists.
CheckerboardCover coverByCheckerboard(const DiscreteProblem& problem, Watch& watch);

}  // namespace stationlayout::paper
