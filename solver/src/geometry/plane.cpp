#include "geometry/plane.h"

#include <utility>

namespace stationlayout {

double signedAreaOf(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return twice / 2;
}

Ring clip(const Ring& ring, double Point::* axis, double at, bool above) {
  Ring kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point from = ring[i];
    const Point to = ring[i + 1 == ring.size() ? 0 : i + 1];
    if (from.*axis == at || (from.*axis > at) == above) kept.push_back(from);
    // From the lower end, so that rings which share an edge share the crossing too.
    const auto [low, high] = from.*axis < to.*axis ? std::pair(from, to) : std::pair(to, from);
    if (low.*axis < at && at < high.*axis) {
      kept.push_back(low + (at - low.*axis) / (high.*axis - low.*axis) * (high - low));
      kept.back().*axis = at;
    }
  }
  return kept;
}

std::optional<Segment> clip(const Segment& segment, const Box& box) {
  const Point along = segment.to - segment.from;
  double enter = 0;
  double leave = 1;
  for (const auto axis : {&Point::x, &Point::y}) {
    const double toLow = box.min.*axis - segment.from.*axis;
    const double toHigh = box.max.*axis - segment.from.*axis;
    if (along.*axis == 0) {
      if (toLow > 0 || toHigh < 0) return {};
      continue;
    }
    enter = std::max(enter, std::min(toLow / along.*axis, toHigh / along.*axis));
    leave = std::min(leave, std::max(toLow / along.*axis, toHigh / along.*axis));
  }
  if (enter > leave) return {};
  return Segment{segment.from + enter * along, segment.from + leave * along};
}

bool passesWithin(const Segment& segment, Point point, double radius, Shape shape) {
  if (shape == Shape::square) return clip(segment, Box::around(point, radius)).has_value();
  const Point along = segment.to - segment.from;
  const Point offset = point - segment.from;
  const double squared = squaredLength(along);
  const double share =
      squared > 0 ? std::clamp((offset.x * along.x + offset.y * along.y) / squared, 0.0, 1.0) : 0;
  return length(offset - share * along) < radius;
}

Box boundsOf(const Polygon& polygon) { return boundsOf({&polygon, 1}); }

Box boundsOf(std::span<const Polygon> polygons) {
  Box bounds;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon.rings) {
      for (const Point vertex : ring) bounds.include(vertex);
    }
  }
  return bounds;
}

double areaOf(const Polygon& polygon) {
  double area = 0;
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    area += (i == 0 ? 1 : -1) * std::abs(signedAreaOf(polygon.rings[i]));
  }
  return area;
}

double areaOf(std::span<const Polygon> polygons) {
  double area = 0;
  for (const Polygon& polygon : polygons) area += areaOf(polygon);
  return area;
}

double perimeterOf(std::span<const Polygon> polygons) {
  double perimeter = 0;
  for (const Polygon& polygon : polygons) {
    forEachEdge(polygon, [&](Point a, Point b) { perimeter += length(b - a); });
  }
  return perimeter;
}

}  // namespace stationlayout
