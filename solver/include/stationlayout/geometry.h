// Plane geometry, in metres of one metric coordinate system.
#pragma once

#include <cstdint>
#include <vector>

namespace stationlayout {

struct Point {
  double x = 0;
  double y = 0;

  friend bool operator==(const Point&, const Point&) = default;
};

/// The last vertex joins the first; it may repeat it. Either direction will do.
using Ring = std::vector<Point>;

/// A shell and its holes. A ring of one or two vertices stands for a point or a segment.
struct Polygon {
  std::vector<Ring> rings;
};

/// The form of a station's reach or of its hazard zone. A square is axis-parallel, and its half
/// side is the range or the setback.
enum class Shape { circle, square };

/// The cells of one row from column `begin` up to, but not including, `end`.
struct CellRun {
  std::int32_t row = 0;
  std::int32_t begin = 0;
  std::int32_t end = 0;

  friend bool operator==(const CellRun&, const CellRun&) = default;
};

/// A set of square cells. Cell (column, row) has its lower left corner at
/// `origin + cellSize * (column, row)`.
struct Raster {
  Point origin;
  double cellSize = 1;
  /// Sorted by row, then by column. No two runs of a row touch.
  std::vector<CellRun> runs;
};

}  // namespace stationlayout
