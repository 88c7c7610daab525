// Polygons on a grid of integers, where Clipper cuts thousands of shadows from a disc in
// milliseconds and no rounding can upset it.
#pragma once

#include <clipper.hpp>
#include <vector>

#include "engine/geometry/planar.h"

namespace stationlayout::engine::clipping {

/// Outer rings run anticlockwise, and holes clockwise.
using ClipperLib::Path;
using ClipperLib::Paths;

class Plane {
 public:
  /// Its unit is 0.01 mm, or a billionth of half of `bounds` if that is more.
  explicit Plane(const Box& bounds);

  double unit() const { return unit_; }
  ClipperLib::IntPoint pointOf(Point point) const;
  Path pathOf(const Ring& ring) const;
  void append(const Polygon& polygon, Paths& paths) const;
  Box boxOf(const Path& path) const;
  double areaOf(const Paths& paths) const;

  /// The result of `without` as polygons, less hairlines. A ring may touch itself.
  std::vector<Polygon> polygonsWithout(const Paths& ground, const Paths& covers,
                                       int depth = 1) const;

 private:
  Point origin_;
  double unit_;
};

/// `ground` less the points that at least `depth` of `covers` hold.
Paths without(const Paths& ground, const Paths& covers, int depth = 1);
Paths unionOf(const Paths& paths);
Paths intersection(const Paths& a, const Paths& b);
/// Requires paths that do not cross.
bool holds(const Paths& paths, ClipperLib::IntPoint point);

}  // namespace stationlayout::engine::clipping
