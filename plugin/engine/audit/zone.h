// A station's disc or square, and where other curves cross its outline.
//
// A place on the outline is its angle from the centre, from -pi to pi. Everything is computed
// relative to the centre, so large map coordinates cost no precision.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/geometry/planar.h"

namespace stationlayout::engine {

/// How a curve passes through a zone. Zones are convex, and two of one shape cross at most twice,
/// so it enters once at most.
struct Passage {
  bool startsInside = false;
  /// Places on the curve.
  std::optional<double> enters;
  std::optional<double> leaves;
};

struct Zone {
  Point centre;
  double radius = 0;
  Shape shape = Shape::circle;
  /// Zones of one group count as one where they overlap.
  std::size_t group = 0;

  Box box() const { return Box::around(centre, radius); }
  bool holds(Point p) const { return distance(p, centre, shape) < radius; }

  Point pointAt(double angle) const;
  /// The angle of a segment's point at `t`.
  double angleOf(const Segment& segment, double t) const;

  /// Places on a segment run from 0 to 1. Two segments agree on a vertex that they share.
  Passage passageOf(const Segment& segment) const;
  /// Places are angles about the other zone, whose outline is followed anticlockwise.
  Passage passageOf(const Zone& other) const;
};

}  // namespace stationlayout::engine
