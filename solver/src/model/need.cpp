#include "model/need.h"

#include <numeric>

#include "model/unreachable.h"
#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

/// No two points of two cells are farther apart than their centres, plus this many cells.
constexpr double kDiagonal = 1.42;

}  // namespace

Need::Need(const SiteModel& model, Watch& watch)
    : metric_(model.coverage.metric()),
      grid_(needGrid(model)),
      fringe_(kFringe * shortestRange(model.site) / grid_.cellSize) {
  std::vector<std::size_t> types(model.site.types.size());
  std::iota(types.begin(), types.end(), 0);
  unreachable_ = unreachableCells(model, types, watch);
  waived_.push_back(unreachable_.grown(metric_, fringe_ - kDiagonal));
  for (const CellSet& cells : underReachedCells(model, watch)) {
    watch.throwIfCancelled();
    underReached_ = underReached_.unitedWith(cells);
    waived_.push_back(cells.grown(metric_, fringe_ - 2 * kDiagonal).unitedWith(waived_.back()));
  }
}

int Need::at(Point point) const {
  if (waived_.back().empty()) return static_cast<int>(waived_.size());
  const Point at = grid_.toCells(point);
  const auto level = std::ranges::find_if(waived_, [&](const CellSet& cells) {
    return cells.contains(floorToCell(at.x), floorToCell(at.y));
  });
  return static_cast<int>(level - waived_.begin());
}

int Need::mostIn(const Box& box) const {
  if (waived_.back().empty()) return static_cast<int>(waived_.size());
  const Box interior = interiorInCells(box, grid_);
  const auto level =
      std::ranges::find_if(waived_, [&](const CellSet& cells) { return cells.covers(interior); });
  return static_cast<int>(level - waived_.begin());
}

void Need::settleFor(int count, Point point) {
  const Point at = grid_.toCells(point);
  const CellSet cell({{floorToCell(at.y), floorToCell(at.x), floorToCell(at.x) + 1}});
  underReached_ = underReached_.unitedWith(cell);
  const CellSet about = cell.grown(metric_, fringe_ - 2 * kDiagonal);
  for (std::size_t level = count; level < waived_.size(); ++level) {
    waived_[level] = waived_[level].unitedWith(about);
  }
}

CellSet Need::withWholeFringe(const CellSet& cells) const {
  return cells.grown(metric_, fringe_ + kDiagonal);
}

}  // namespace stationlayout
