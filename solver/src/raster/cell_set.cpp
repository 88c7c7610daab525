#include "raster/cell_set.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace stationlayout {
namespace {

constexpr auto comesBefore = [](const CellRun& a, const CellRun& b) {
  return a.row != b.row ? a.row < b.row : a.begin < b.begin;
};

}  // namespace

void normalise(std::vector<CellRun>& runs) {
  if (!std::ranges::is_sorted(runs, comesBefore)) std::ranges::sort(runs, comesBefore);
  std::size_t kept = 0;
  for (const CellRun run : runs) {
    if (run.begin >= run.end) continue;
    if (kept > 0 && runs[kept - 1].row == run.row && runs[kept - 1].end >= run.begin) {
      runs[kept - 1].end = std::max(runs[kept - 1].end, run.end);
    } else {
      runs[kept++] = run;
    }
  }
  runs.resize(kept);
}

void appendCells(const Box& cells, std::vector<CellRun>& runs) {
  for (CellIndex row = floorToCell(cells.min.y); row < ceilToCell(cells.max.y); ++row) {
    runs.push_back({row, floorToCell(cells.min.x), ceilToCell(cells.max.x)});
  }
}

CellSet joined(std::span<const std::vector<CellRun>> parts) {
  std::vector<CellRun> runs;
  for (const auto& part : parts) runs.insert(runs.end(), part.begin(), part.end());
  return CellSet(std::move(runs));
}

CellSet::CellSet(std::vector<CellRun> runs) : runs_(std::move(runs)) {
  normalise(runs_);
  if (runs_.empty()) return;
  beginRow_ = runs_.front().row;
  rowStarts_.assign(static_cast<std::size_t>(endRow() - beginRow_) + 1, 0);
  for (const CellRun& run : runs_) ++rowStarts_[run.row - beginRow_ + 1];
  for (std::size_t i = 1; i < rowStarts_.size(); ++i) rowStarts_[i] += rowStarts_[i - 1];
}

std::int64_t CellSet::cellCount() const {
  std::int64_t count = 0;
  for (const CellRun& run : runs_) count += run.end - run.begin;
  return count;
}

std::span<const CellRun> CellSet::rowFrom(CellIndex row, CellIndex column) const {
  const auto runs = this->row(row);
  return {std::ranges::upper_bound(runs, column, {}, &CellRun::end), runs.end()};
}

bool CellSet::contains(CellIndex column, CellIndex row) const {
  const auto runs = rowFrom(row, column);
  return !runs.empty() && runs.front().begin <= column;
}

bool CellSet::covers(const Box& cells) const {
  if (empty()) return false;
  const CellIndex begin = floorToCell(cells.min.x);
  const CellIndex end = ceilToCell(cells.max.x);
  const CellIndex firstRow = floorToCell(cells.min.y);
  const CellIndex lastRow = std::max(firstRow, ceilToCell(cells.max.y) - 1);
  const auto holdsRow = [&](CellIndex row) {
    const auto runs = rowFrom(row, begin);
    return !runs.empty() && runs.front().begin <= begin && runs.front().end >= end;
  };
  if (!holdsRow(lastRow)) return false;
  for (CellIndex row = firstRow; row < lastRow; ++row) {
    if (!holdsRow(row)) return false;
  }
  return true;
}

CellSet CellSet::unitedWith(const CellSet& other) const {
  std::vector<CellRun> runs;
  runs.reserve(runs_.size() + other.runs_.size());
  std::ranges::merge(runs_, other.runs_, std::back_inserter(runs), comesBefore);
  return CellSet(std::move(runs));
}

CellSet CellSet::intersectedWith(const CellSet& other) const {
  std::vector<CellRun> runs;
  for (const CellRun& run : runs_) {
    for (const CellRun& cut : other.rowFrom(run.row, run.begin)) {
      if (cut.begin >= run.end) break;
      runs.push_back({run.row, std::max(run.begin, cut.begin), std::min(run.end, cut.end)});
    }
  }
  return CellSet(std::move(runs));
}

CellSet CellSet::without(const CellSet& other) const {
  std::vector<CellRun> runs;
  for (CellRun rest : runs_) {
    for (const CellRun& cut : other.rowFrom(rest.row, rest.begin)) {
      if (cut.begin >= rest.end) break;
      if (cut.begin > rest.begin) runs.push_back({rest.row, rest.begin, cut.begin});
      rest.begin = cut.end;
    }
    if (rest.begin < rest.end) runs.push_back(rest);
  }
  return CellSet(std::move(runs));
}

CellSet CellSet::grown(Metric metric, double cells) const {
  if (empty()) return {};
  const CellIndex radius = floorToCell(cells);
  std::vector<CellRun> runs;
  std::vector<CellRun> line;
  for (CellIndex target = beginRow_ - radius; target < endRow() + radius; ++target) {
    const auto next = std::ranges::lower_bound(runs_, target - radius, {}, &CellRun::row);
    target = std::max(target, next->row - radius);
    line.clear();
    for (auto run = next; run != runs_.end() && run->row <= target + radius; ++run) {
      const CellIndex spread = floorToCell(metric.halfWidth(cells, run->row - target));
      line.push_back({target, run->begin - spread, run->end + spread});
    }
    normalise(line);
    runs.insert(runs.end(), line.begin(), line.end());
  }
  return CellSet(std::move(runs));
}

}  // namespace stationlayout
