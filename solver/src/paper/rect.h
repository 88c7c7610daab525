// Points and rectangles with whole coordinates, in which all of the paper's methods reckon.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <span>
#include <vector>

#include "stationlayout/line.h"

namespace stationlayout::paper {

struct Spot {
  Length x = 0;
  Length y = 0;

  friend auto operator<=>(const Spot&, const Spot&) = default;
};

inline Length sizeOf(Interval interval) { return interval.end - interval.begin; }
inline Length middleOf(Interval interval) { return interval.begin + sizeOf(interval) / 2; }
inline Interval common(Interval a, Interval b) {
  return {std::max(a.begin, b.begin), std::min(a.end, b.end)};
}

/// Closed and axis-parallel.
struct Rect {
  Interval x;
  Interval y;

  static Rect around(Spot centre, Length reach) {
    return Rect{{centre.x, centre.x}, {centre.y, centre.y}}.grown(reach);
  }

  /// Finitely many closed squares that leave no area of a rectangle uncovered leave no point of it
  /// uncovered. So whatever has no area can be left out of a cover, and out of what is to cover.
  bool hasArea() const { return x.begin < x.end && y.begin < y.end; }
  bool contains(Spot p) const {
    return x.begin <= p.x && p.x <= x.end && y.begin <= p.y && p.y <= y.end;
  }
  Spot centre() const { return {middleOf(x), middleOf(y)}; }
  Rect grown(Length by) const { return {{x.begin - by, x.end + by}, {y.begin - by, y.end + by}}; }
  Rect within(const Rect& other) const { return {common(x, other.x), common(y, other.y)}; }

  friend bool operator==(const Rect&, const Rect&) = default;
};

/// What is left of a rectangle after others are taken from it.
class Remainder {
 public:
  explicit Remainder(const Rect& whole) : pieces_{whole} {}

  void subtract(const Rect& taken);
  bool empty() const { return pieces_.empty(); }
  /// Each has an area, and no two overlap.
  std::span<const Rect> pieces() const { return pieces_; }

 private:
  std::vector<Rect> pieces_;
};

/// A rectangle cut into squares from its lower left corner. The last row and column may be
/// narrower.
class Tiling {
 public:
  Tiling(const Rect& area, Length side);

  std::size_t columns() const { return columns_; }
  std::size_t rows() const { return rows_; }
  std::size_t size() const { return columns_ * rows_; }
  Rect operator[](std::size_t tile) const;
  std::size_t tileAt(Spot spot) const { return rowAt(spot.y) * columns_ + columnAt(spot.x); }

  /// Calls `visit(tileAt(p))` for the points p of `window`, once for each tile.
  template <typename Visit>
  void forEachTileAt(const Rect& window, const Visit& visit) const {
    const std::size_t firstColumn = columnAt(window.x.begin);
    const std::size_t lastColumn = columnAt(window.x.end);
    const std::size_t lastRow = rowAt(window.y.end);
    for (std::size_t row = rowAt(window.y.begin); row <= lastRow; ++row) {
      for (std::size_t column = firstColumn; column <= lastColumn; ++column) {
        visit(row * columns_ + column);
      }
    }
  }

 private:
  std::size_t columnAt(Length x) const {
    return std::clamp<Length>((x - area_.x.begin) / side_, 0, columns_ - 1);
  }
  std::size_t rowAt(Length y) const {
    return std::clamp<Length>((y - area_.y.begin) / side_, 0, rows_ - 1);
  }

  Rect area_;
  Length side_;
  Length columns_;
  Length rows_;
};

}  // namespace stationlayout::paper
