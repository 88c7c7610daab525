// The paper's Problem 3: cover a rectangle with squares centred on given positions.
#pragma once

#include <cstddef>
#include <vector>

#include "paper/rect.h"

namespace stationlayout::paper {

/// Indices of positions.
using Choice = std::vector<std::size_t>;

class DiscreteProblem {
 public:
  /// `range` is half the side of a square.
  DiscreteProblem(const Rect& area, Length range, std::vector<Spot> positions);

  const Rect& area() const { return area_; }
  Length range() const { return range_; }
  const std::vector<Spot>& positions() const { return positions_; }
  Rect square(std::size_t position) const { return Rect::around(positions_[position], range_); }
  /// The area cut into cells the size of a square.
  const Tiling& cells() const { return cells_; }
  Choice positionsIn(const Rect& window) const;

 private:
  Rect area_;
  Length range_;
  std::vector<Spot> positions_;
  Tiling cells_;
  std::vector<Choice> positionsOfCell_;
};

}  // namespace stationlayout::paper
