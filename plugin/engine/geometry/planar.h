// Boxes, areas and distances in the plane.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include "stationlayout/geometry.h"

namespace stationlayout::engine {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

inline Point plus(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point minus(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline bool isFinite(Point p) { return std::isfinite(p.x) && std::isfinite(p.y); }
inline Point polar(double radius, double angle) {
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

/// The least radius at which a zone of this shape holds `offset`.
inline double norm(Point offset, Shape shape = Shape::circle) {
  return shape == Shape::circle ? std::sqrt(dot(offset, offset))
                                : std::max(std::abs(offset.x), std::abs(offset.y));
}

inline double distance(Point a, Point b, Shape shape = Shape::circle) {
  return norm(minus(a, b), shape);
}

/// Closed, and empty until something is added.
struct Box {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};

  static Box around(Point centre, double radius) { return Box{centre, centre}.grown(radius); }

  void add(Point p) { add(Box{p, p}); }
  void add(const Box& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }

  bool empty() const { return low.x > high.x; }
  Point size() const { return minus(high, low); }
  Point centre() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }
  Box grown(double by) const { return {{low.x - by, low.y - by}, {high.x + by, high.y + by}}; }
  Ring ring() const { return {low, {high.x, low.y}, high, {low.x, high.y}}; }

  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
  bool holds(const Box& other) const {
    return low.x <= other.low.x && other.high.x <= high.x && low.y <= other.low.y &&
           other.high.y <= high.y;
  }
};

double distance(const Box& a, const Box& b, Shape shape = Shape::circle);

struct Segment {
  Point from;
  Point to;

  Point at(double t) const { return {from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)}; }
};

/// The edge that starts at a vertex; the last one closes the ring.
inline Segment edgeOf(const Ring& ring, std::size_t vertex) {
  return {ring[vertex], ring[vertex + 1 == ring.size() ? 0 : vertex + 1]};
}

inline Box boxOf(const Segment& segment) {
  Box box{segment.from, segment.from};
  box.add(segment.to);
  return box;
}
Box boxOf(const Ring& ring);
Box boxOf(const Polygon& polygon);

/// Positive if the ring runs anticlockwise.
double signedArea(const Ring& ring);
double areaOf(const Polygon& polygon);
double lengthOf(const Ring& ring);

/// Whether the edge crosses the ray from `p` to the east.
bool crossesRay(const Segment& edge, Point p);
bool contains(const Ring& ring, Point p);
/// Whether they have a point in common, ends included.
bool meet(const Segment& a, const Segment& b);

double distance(Point p, const Segment& segment, Shape shape = Shape::circle);
/// The distance to the outline, negative inside the polygon.
double signedDistance(Point p, const Polygon& polygon, Shape shape = Shape::circle);

}  // namespace stationlayout::engine
