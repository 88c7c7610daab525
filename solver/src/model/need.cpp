#include "model/need.h"

#include <utility>

#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

/// No two points of two cells are farther apart than their centres, plus this many cells.
constexpr double kDiagonal = 1.42;

}  // namespace

Grid needGrid(const SiteModel& model) {
  // Rounding to these cells narrows the fringe, and even 0.1% of the range can cost a station.
  const Grid& tiles = model.area.tileGrid();
  return {tiles.origin, tiles.cellSize / 1024};
}

Need::Need(const SiteModel& model, CellSet unreachable, std::span<const CellSet> underReached)
    : metric_(model.coverage.metric()),
      grid_(needGrid(model)),
      fringe_(kFringe * shortestRange(model.site) / grid_.cellSize),
      unreachable_(std::move(unreachable)),
      waived_{unreachable_.grown(metric_, fringe_ - kDiagonal)} {
  for (const CellSet& cells : underReached) {
    underReached_ = underReached_.unitedWith(cells);
    waived_.push_back(cells.grown(metric_, fringe_ - 2 * kDiagonal).unitedWith(waived_.back()));
  }
  nearWaived_ = BlockFilter(waived_.back(), grid_);
}

Need Need::lesserOf(Need a, const Need& b) {
  const auto unite = [](CellSet& cells, const CellSet& more) {
    if (!more.empty()) cells = cells.unitedWith(more);
  };
  unite(a.unreachable_, b.unreachable_);
  unite(a.underReached_, b.underReached_);
  for (std::size_t i = 0; i < a.waived_.size(); ++i) unite(a.waived_[i], b.waived_[i]);
  a.nearWaived_ = BlockFilter(a.waived_.back(), a.grid_);
  return a;
}

int Need::at(Point point) const {
  if (!nearWaived_.mayTouch(point)) return static_cast<int>(waived_.size());
  const Point at = grid_.toCells(point);
  const auto level = std::ranges::find_if(waived_, [&](const CellSet& cells) {
    return cells.contains(floorToCell(at.x), floorToCell(at.y));
  });
  return static_cast<int>(level - waived_.begin());
}

int Need::mostIn(const Box& box) const {
  if (!nearWaived_.mayTouch(box.min)) return static_cast<int>(waived_.size());
  const Box interior = interiorInCells(box, grid_);
  const auto level =
      std::ranges::find_if(waived_, [&](const CellSet& cells) { return cells.covers(interior); });
  return static_cast<int>(level - waived_.begin());
}

CellSet Need::withWholeFringe(const CellSet& cells) const {
  return cells.grown(metric_, fringe_ + kDiagonal);
}

}  // namespace stationlayout
