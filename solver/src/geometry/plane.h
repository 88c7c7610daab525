// Boxes, distances and the mapping from metres to cells.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "stationlayout/geometry.h"

namespace stationlayout {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Metres that rounding may cost: well above the spacing of doubles at map coordinates, and well
/// below what the audit lets pass.
inline constexpr double kTolerance = 1e-7;

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squaredLength(Point offset) { return offset.x * offset.x + offset.y * offset.y; }
inline double length(Point offset) { return std::sqrt(squaredLength(offset)); }

/// Closed and axis-parallel. Empty by default.
struct Box {
  Point min{kInfinity, kInfinity};
  Point max{-kInfinity, -kInfinity};

  static Box around(Point centre, double radius) { return Box{centre, centre}.grown(radius); }

  bool empty() const { return min.x > max.x || min.y > max.y; }
  double width() const { return max.x - min.x; }
  double height() const { return max.y - min.y; }
  Point centre() const { return 0.5 * (min + max); }
  bool contains(Point p) const {
    return min.x <= p.x && p.x <= max.x && min.y <= p.y && p.y <= max.y;
  }
  Box grown(double by) const { return {min - Point{by, by}, max + Point{by, by}}; }
  Box intersection(const Box& other) const {
    return {{std::max(min.x, other.min.x), std::max(min.y, other.min.y)},
            {std::min(max.x, other.max.x), std::min(max.y, other.max.y)}};
  }
  void include(Point p) {
    min = {std::min(min.x, p.x), std::min(min.y, p.y)};
    max = {std::max(max.x, p.x), std::max(max.y, p.y)};
  }
  void include(const Box& other) {
    if (other.empty()) return;
    include(other.min);
    include(other.max);
  }
  Point nearestTo(Point p) const {
    return {std::min(std::max(p.x, min.x), max.x), std::min(std::max(p.y, min.y), max.y)};
  }
  /// From `p` to the box's farthest corner, without sign.
  Point farthestOffset(Point p) const {
    return {std::max(p.x - min.x, max.x - p.x), std::max(p.y - min.y, max.y - p.y)};
  }
};

struct Segment {
  Point from;
  Point to;
};

/// The part of `segment` in `box`.
std::optional<Segment> clip(const Segment& segment, const Box& box);

/// Whether `segment` meets the open disc, or the closed square, of `radius` about `point`.
bool passesWithin(const Segment& segment, Point point, double radius, Shape shape);

/// The part of `ring` whose coordinate is at most `at` or, with `above`, at least that. Several
/// parts stay joined by edges that enclose nothing.
Ring clip(const Ring& ring, double Point::* axis, double at, bool above);

/// Positive if it runs anticlockwise.
double signedAreaOf(const Ring& ring);
Box boundsOf(const Polygon& polygon);
Box boundsOf(std::span<const Polygon> polygons);
double areaOf(const Polygon& polygon);
double areaOf(std::span<const Polygon> polygons);
double perimeterOf(std::span<const Polygon> polygons);

/// Calls `visit(from, to)` for each edge of each ring.
template <typename Visit>
void forEachEdge(const Polygon& polygon, const Visit& visit) {
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point to = ring[i + 1 == ring.size() ? 0 : i + 1];
      if (ring[i] != to || i == 0) visit(ring[i], to);
    }
  }
}

using CellIndex = std::int32_t;

/// Rounds down, and saturates well inside the index type so that sums cannot overflow.
inline CellIndex floorToCell(double cells) {
  const double bounded = std::min(std::max(cells, -1e9), 1e9);
  const auto truncated = static_cast<CellIndex>(bounded);
  return truncated - static_cast<CellIndex>(truncated > bounded);
}
inline CellIndex ceilToCell(double cells) { return -floorToCell(-cells); }

struct Grid {
  Point origin;
  double cellSize = 1;

  Point toCells(Point metres) const {
    return {(metres.x - origin.x) / cellSize, (metres.y - origin.y) / cellSize};
  }
  Point toMetres(Point cells) const { return origin + cellSize * cells; }
  Box boxOf(const CellRun& run) const {
    return {toMetres({1.0 * run.begin, 1.0 * run.row}), toMetres({1.0 * run.end, run.row + 1.0})};
  }
};

inline CellRun cellOf(Point point, const Grid& grid) {
  const Point at = grid.toCells(point);
  return {floorToCell(at.y), floorToCell(at.x), floorToCell(at.x) + 1};
}

}  // namespace stationlayout
