// The union of many polygons, indexed to cut others with.
#pragma once

#include <vector>

#include "engine/audit/region.h"

namespace stationlayout::engine {

/// Several threads may use it at a time. Pieces no wider than `kTolerance` are left out of what it
/// returns: they are the seams between outlines that coincide.
class Expanse {
 public:
  /// The polygons are valid, and may overlap.
  Expanse(std::span<const std::span<const Polygon>> groups, const Tasks& tasks);

  /// Its outline included.
  bool holds(Point point, double slack) const { return region_.reaches(point, slack); }
  std::vector<Polygon> outside(const Polygon& place) const { return cut(place, false); }
  std::vector<Polygon> inside(const Polygon& place) const { return cut(place, true); }

 private:
  std::vector<Polygon> cut(const Polygon& place, bool keepsInside) const;

  std::vector<Polygon> parts_;
  Region region_;
  BoxIndex index_;
};

}  // namespace stationlayout::engine
