#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

bool straddles(const Segment& line, const Segment& segment) {
  const Point along = minus(line.to, line.from);
  const double first = cross(along, minus(segment.from, line.from));
  const double second = cross(along, minus(segment.to, line.from));
  return std::min(first, second) <= 0 && std::max(first, second) >= 0;
}

}  // namespace

double distance(const Box& a, const Box& b, Shape shape) {
  return norm({std::max({0.0, a.low.x - b.high.x, b.low.x - a.high.x}),
               std::max({0.0, a.low.y - b.high.y, b.low.y - a.high.y})},
              shape);
}

Box boxOf(const Ring& ring) {
  Box box;
  for (const Point vertex : ring) box.add(vertex);
  return box;
}

Box boxOf(const Polygon& polygon) {
  Box box;
  for (const Ring& ring : polygon.rings) box.add(boxOf(ring));
  return box;
}

double signedArea(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(minus(ring[i - 1], ring[0]), minus(ring[i], ring[0]));
  }
  return twice / 2;
}

double areaOf(const Polygon& polygon) {
  double area = 0;
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    area += (i == 0 ? 1 : -1) * std::abs(signedArea(polygon.rings[i]));
  }
  return area;
}

double lengthOf(const Ring& ring) {
  double length = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) length += distance(ring[i], edgeOf(ring, i).to);
  return length;
}

bool crossesRay(const Segment& edge, Point p) {
  const bool rises = edge.to.y > p.y;
  if ((edge.from.y > p.y) == rises) return false;
  return (cross(minus(edge.to, edge.from), minus(p, edge.from)) > 0) == rises;
}

bool contains(const Ring& ring, Point p) {
  bool inside = false;
  for (std::size_t i = 0; i < ring.size(); ++i) inside = inside != crossesRay(edgeOf(ring, i), p);
  return inside;
}

bool meet(const Segment& a, const Segment& b) {
  return boxOf(a).meets(boxOf(b)) && straddles(a, b) && straddles(b, a);
}

double distance(Point p, const Segment& segment, Shape shape) {
  const Segment local{minus(segment.from, p), minus(segment.to, p)};
  const Point along = minus(segment.to, segment.from);
  // The distance to the segment's point nearest to the line through `p` with this normal.
  const auto distanceAt = [&](Point normal) {
    const double rate = dot(along, normal);
    const double t = rate == 0 ? 0 : std::clamp(-dot(local.from, normal) / rate, 0.0, 1.0);
    return norm(local.at(t), shape);
  };
  if (shape == Shape::circle) return distanceAt(along);
  // A growing square first touches a line with a corner.
  return std::min(distanceAt({1, 1}), distanceAt({1, -1}));
}

double signedDistance(Point p, const Polygon& polygon, Shape shape) {
  double least = kInfinity;
  bool inside = false;
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      least = std::min(least, distance(p, edgeOf(ring, i), shape));
    }
    if (ring.size() > 2) inside = inside != contains(ring, p);
  }
  return inside ? -least : least;
}

}  // namespace stationlayout::engine
