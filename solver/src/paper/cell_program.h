// Theorem 3: the least cover of one cell, by dynamic programming over its sub-rectangles.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "paper/discrete_problem.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// The cases of the recurrence, in the order of `Side` and `Corner`.
enum class Case {
  oneSquare,
  left,
  right,
  down,
  up,
  twoLeftDown,
  twoRightDown,
  twoLeftUp,
  twoRightUp,
  fourCorners
};

struct CellCover {
  /// Indices of squares.
  Choice chosen;
  /// The cases that this cover was put together from.
  std::vector<Case> cases;
};

/// The fewest `squares` that cover `cell`, or nothing if all of them together do not.
///
/// No square may be narrower or lower than the cell. Throws `Error` if the table outgrows its
/// limit.
std::optional<CellCover> coverCell(const Rect& cell, std::span<const Rect> squares, Watch& watch);

}  // namespace stationlayout::paper
