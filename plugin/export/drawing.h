// The solver's geometry as Qt's.
#pragma once

#include <QPainterPath>
#include <QPolygonF>
#include <algorithm>
#include <limits>

#include "stationlayout/geometry.h"

namespace stationlayout::exports {

/// A bounding box that, unlike `QRectF::united`, keeps single points.
class Bounds {
 public:
  void add(Point point, double margin = 0) {
    low_ = {std::min(low_.x, point.x - margin), std::min(low_.y, point.y - margin)};
    high_ = {std::max(high_.x, point.x + margin), std::max(high_.y, point.y + margin)};
  }
  void add(const Polygon& polygon) {
    if (polygon.rings.empty()) return;
    for (const Point& vertex : polygon.rings.front()) add(vertex);
  }

  bool empty() const { return low_.x > high_.x; }
  bool meets(const Bounds& other) const {
    return low_.x <= other.high_.x && other.low_.x <= high_.x && low_.y <= other.high_.y &&
           other.low_.y <= high_.y;
  }
  Point low() const { return low_; }
  Point high() const { return high_; }
  Point centre() const { return {(low_.x + high_.x) / 2, (low_.y + high_.y) / 2}; }
  double width() const { return high_.x - low_.x; }
  double height() const { return high_.y - low_.y; }

 private:
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Point low_{kFar, kFar};
  Point high_{-kFar, -kFar};
};

inline Bounds boundsOf(const Polygon& polygon) {
  Bounds bounds;
  bounds.add(polygon);
  return bounds;
}

/// `toDevice` turns a `Point` into a `QPointF`.
template <class Transform>
QPainterPath painterPathOf(const Polygon& polygon, const Transform& toDevice) {
  QPainterPath path;
  for (const Ring& ring : polygon.rings) {
    QPolygonF vertices;
    for (const Point& vertex : ring) vertices.append(toDevice(vertex));
    path.addPolygon(vertices);
    path.closeSubpath();
  }
  return path;
}

}  // namespace stationlayout::exports
