#include "paper/legal_rows.h"

#include <iterator>

namespace stationlayout::paper {
namespace {

/// The rows whose closed extent meets `y`.
Interval rowsMeeting(const LegalRows& ground, Interval y) {
  return common({(y.begin - 1) / ground.cellSize, y.end / ground.cellSize + 1},
                {0, std::ssize(ground.rows)});
}

}  // namespace

Interval LegalRows::heightOf(std::size_t row) const {
  const Length foot = static_cast<Length>(row) * cellSize;
  return common({foot, foot + cellSize}, area.y);
}

std::vector<Interval> LegalRows::along(Length y) const {
  std::vector<Interval> stretches;
  const Interval near = rowsMeeting(*this, {y, y});
  for (Length row = near.begin; row < near.end; ++row) {
    const auto added = stretches.insert(stretches.end(), rows[row].begin(), rows[row].end());
    std::ranges::inplace_merge(stretches, added, {}, &Interval::begin);
  }
  std::vector<Interval> joined;
  for (const Interval stretch : stretches) {
    if (joined.empty() || joined.back().end < stretch.begin) joined.push_back(stretch);
    joined.back().end = std::max(joined.back().end, stretch.end);
  }
  return joined;
}

std::vector<Rect> LegalRows::meeting(const Rect& window) const {
  std::vector<Rect> found;
  const Interval near = rowsMeeting(*this, window.y);
  for (Length row = near.begin; row < near.end; ++row) {
    auto stretch = std::ranges::lower_bound(rows[row], window.x.begin, {}, &Interval::end);
    for (; stretch != rows[row].end() && stretch->begin <= window.x.end; ++stretch) {
      found.push_back({*stretch, heightOf(row)});
    }
  }
  return found;
}

std::vector<Interval> LegalRows::edgesBelow(std::size_t row) const {
  using Stretches = std::span<const Interval>;
  return inExactlyOne(row > 0 ? Stretches(rows[row - 1]) : Stretches(),
                      row < rows.size() ? Stretches(rows[row]) : Stretches());
}

LegalRows LegalRows::transposed(Watch& watch) const {
  LegalRows turned{{area.y, area.x}, cellSize};
  turned.rows.resize((area.x.end + cellSize - 1) / cellSize);
  // Going up a column, the edges that cross it begin and end its legal stretches in turn.
  constexpr Length kOpen = -1;
  for (std::size_t row = 0; row <= rows.size(); ++row) {
    watch.throwIfCancelled();
    const Length y = std::min(heightOf(row).begin, area.y.end);
    for (const Interval edge : edgesBelow(row)) {
      for (Length x = edge.begin; x < edge.end; x += cellSize) {
        std::vector<Interval>& column = turned.rows[x / cellSize];
        if (column.empty() || column.back().end != kOpen) {
          column.push_back({y, kOpen});
        } else {
          column.back().end = y;
        }
      }
    }
  }
  return turned;
}

std::vector<Interval> inExactlyOne(std::span<const Interval> a, std::span<const Interval> b) {
  std::vector<Length> ends;
  for (const std::span<const Interval> list : {a, b}) {
    for (const Interval stretch : list) ends.insert(ends.end(), {stretch.begin, stretch.end});
  }
  std::ranges::inplace_merge(ends, ends.begin() + 2 * std::ssize(a));
  std::vector<Interval> stretches;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    if (ends[i] < ends[i + 1]) stretches.push_back({ends[i], ends[i + 1]});
  }
  return stretches;
}

}  // namespace stationlayout::paper
