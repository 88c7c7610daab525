// The paper's Problem 2: a rectangle, and the part of it that the keep-out leaves to stand on.
#pragma once

#include <span>
#include <vector>

#include "paper/rect.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// A union of closed grid cells. The keep-out's outline is thus legal, but not where it runs along
/// the border: the footprint behind it may go on outside.
struct LegalRows {
  /// Its lower left corner is (0, 0).
  Rect area;
  Length cellSize = 1;
  /// The legal stretches of each row of cells, cut off at the border. They rise and do not touch.
  std::vector<std::vector<Interval>> rows;

  Interval heightOf(std::size_t row) const;
  /// The legal stretches of the horizontal line at `y`.
  std::vector<Interval> along(Length y) const;
  /// The stretches that meet `window`, as rectangles.
  std::vector<Rect> meeting(const Rect& window) const;
  /// The outline's horizontal edges at the foot of a row, or at the top for `rows.size()`.
  std::vector<Interval> edgesBelow(std::size_t row) const;
  /// With x and y exchanged.
  LegalRows transposed(Watch& watch) const;
};

/// The stretches that lie in exactly one of two rising lists.
std::vector<Interval> inExactlyOne(std::span<const Interval> a, std::span<const Interval> b);

}  // namespace stationlayout::paper
