// Tape distances from a station to the corners of buildings, by which a crew finds its place.
#pragma once

#include <vector>

#include "engine/geometry/box_index.h"
#include "stationlayout/site.h"

namespace stationlayout::engine {

/// Keeps a reference to the footprints.
class TieFinder {
 public:
  explicit TieFinder(const std::vector<Footprint>& footprints);

  /// Up to three corners within a tape's length, the nearest first. No building stands between the
  /// station and any of them, and no two lie in much the same direction.
  std::vector<Point> cornersFor(Point station) const;

 private:
  const std::vector<Footprint>& footprints_;
  BoxIndex index_;
};

}  // namespace stationlayout::engine
