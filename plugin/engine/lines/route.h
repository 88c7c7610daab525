// A line feature as unbroken routes, each of which is covered on its own.
#pragma once

#include <vector>

#include "engine/geometry/planar.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// A straight piece of a route.
struct Leg {
  Segment segment;
  /// Above 0.
  double length = 0;
  /// The distance along the route to the leg's start.
  double offset = 0;
  /// The same along the feature, whose parts count on from each other in their stored order.
  double chainage = 0;
  /// Whether the route runs against the feature here.
  bool backwards = false;
};

/// An offset past the end of a closed route wraps around; that of an open one means its end.
struct Route {
  /// At least one.
  std::vector<Leg> legs;

  double length() const { return legs.back().offset + legs.back().length; }
  bool closed() const { return legs.front().segment.from == legs.back().segment.to; }
  Point pointAt(double offset) const;
  double chainageAt(double offset) const;
  std::vector<Point> between(double from, double to) const;
};

/// Parts are joined, in any order and direction, wherever exactly two of their ends meet. Parts of
/// no length are left out.
std::vector<Route> routesOf(const Line& line);

}  // namespace stationlayout::engine
