#include "paper/discrete_problem.h"

#include <utility>

namespace stationlayout::paper {

DiscreteProblem::DiscreteProblem(const Rect& area, Length range, std::vector<Spot> positions)
    : area_(area),
      range_(range),
      positions_(std::move(positions)),
      cells_(area, 2 * range),
      positionsOfCell_(cells_.size()) {
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    positionsOfCell_[cells_.tileAt(positions_[i])].push_back(i);
  }
}

Choice DiscreteProblem::positionsIn(const Rect& window) const {
  Choice found;
  cells_.forEachTileAt(window, [&](std::size_t cell) {
    for (const std::size_t position : positionsOfCell_[cell]) {
      if (window.contains(positions_[position])) found.push_back(position);
    }
  });
  return found;
}

}  // namespace stationlayout::paper
