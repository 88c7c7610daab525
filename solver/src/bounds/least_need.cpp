#include "bounds/least_need.h"

#include <algorithm>
#include <utility>

#include "bounds/patch.h"

namespace stationlayout::bounds {
namespace {

constexpr auto easting = [](const ExistingStation& station) { return station.position.x; };

std::vector<ExistingStation> withSlack(std::vector<ExistingStation> stations) {
  for (ExistingStation& station : stations) station.range += kSlack;
  std::ranges::sort(stations, {}, easting);
  return stations;
}

bool touches(const CellSet& cells, const Grid& grid, Point point) {
  if (cells.empty()) return false;
  const Box near = Box::around(grid.toCells(point), kSlack / grid.cellSize);
  const CellIndex lastRow = floorToCell(near.max.y);
  for (CellIndex row = floorToCell(near.min.y); row <= lastRow; ++row) {
    if (cells.row(row).empty()) continue;
    const auto runs = cells.rowFrom(row, floorToCell(near.min.x));
    if (!runs.empty() && runs.front().begin <= near.max.x) return true;
  }
  return false;
}

/// Calls `visit` with each stretch of `span` that `cells` holds.
template <typename Visit>
void forEachStretch(const CellSet& cells, const CellRun& span, const Visit& visit) {
  for (const CellRun& run : cells.rowFrom(span.row, span.begin)) {
    if (run.begin >= span.end) break;
    visit(std::max(run.begin, span.begin), std::min(run.end, span.end));
  }
}

}  // namespace

LeastNeed::LeastNeed(const Problem& problem)
    : LeastNeed(problem, withSlack(problem.site.existing)) {}

LeastNeed::LeastNeed(const Problem& problem, std::vector<ExistingStation> existing)
    : problem_(&problem), existing_(std::move(existing)) {
  for (const ExistingStation& station : existing_) {
    longestRange_ = std::max(longestRange_, station.range);
  }
}

std::span<const ExistingStation> LeastNeed::existingNear(double left, double right) const {
  return {std::ranges::lower_bound(existing_, left - longestRange_, {}, easting),
          std::ranges::upper_bound(existing_, right + longestRange_, {}, easting)};
}

LeastNeed LeastNeed::within(const Box& box) const {
  std::vector<ExistingStation> near;
  for (const ExistingStation& station : existingNear(box.min.x, box.max.x)) {
    const Point offset = box.nearestTo(station.position) - station.position;
    if (problem_->coverage.metric().length(offset) <= station.range) near.push_back(station);
  }
  return {*problem_, std::move(near)};
}

int LeastNeed::at(Point point) const {
  const Site& site = problem_->site;
  if (touches(problem_->waived, problem_->waivedGrid, point)) return 0;
  int need = site.redundancy;
  if (need > 1 && touches(problem_->partlyWaived, problem_->waivedGrid, point)) need = 1;
  for (const ExistingStation& station : existingNear(point.x, point.x)) {
    if (problem_->coverage.metric().length(station.position - point) <= station.range) --need;
    if (need == 0) break;
  }
  return need;
}

Extent extentWithin(const CellSet& cells, const Grid& grid, const Box& box) {
  const Box window = Box{grid.toCells(box.min), grid.toCells(box.max)}.grown(1);
  const CellIndex firstRow = std::max(cells.beginRow(), floorToCell(window.min.y));
  const CellIndex endRow = std::min(cells.endRow(), ceilToCell(window.max.y));
  double count = 0;
  double sides = 0;
  for (CellIndex row = firstRow; row < endRow; ++row) {
    const CellRun span{row, floorToCell(window.min.x), ceilToCell(window.max.x)};
    forEachStretch(cells, span, [&](CellIndex begin, CellIndex end) {
      count += end - begin;
      sides += 2.0 * (end - begin + 1);
      if (row == firstRow) return;
      forEachStretch(cells, {row - 1, begin, end},
                     [&](CellIndex from, CellIndex to) { sides -= 2.0 * (to - from); });
    });
  }
  return {count * grid.cellSize * grid.cellSize, sides * grid.cellSize};
}

}  // namespace stationlayout::bounds
