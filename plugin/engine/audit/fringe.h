// The ground in or near some cells: what the contract lets a layout leave uncovered.
#pragma once

#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/geos.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {

class Fringe {
 public:
  /// The cells of all the rasters, and the ground within `kFringe * range` of them.
  Fringe(std::vector<const Raster*> rasters, double range, Shape shape);

  /// True if all of the polygon lies in it, and false if any lies 1/5000 of the range beyond.
  bool holds(const Polygon& polygon, const Tasks& tasks) const;

  bool holds(Point p) const { return hasCellWithin(width_ + precision_, p); }
  /// Whether the point lies in a cell itself, or within `slack` of one.
  bool isInCell(Point p, double slack) const { return hasCellWithin(slack, p); }

  /// Whether the polygon meets a cell itself.
  bool meetsCells(const Polygon& polygon) const;

 private:
  bool holdsPartIn(const Box& box, const geos::Prepared& polygon, const Tasks& tasks) const;
  bool hasCellWithin(double reach, Point p) const;

  std::vector<const Raster*> rasters_;
  double width_;
  double precision_;
  Shape shape_;
};

}  // namespace stationlayout::engine
