// Unions of many polygons, taken cluster by cluster so that they stay small.
#pragma once

#include <span>
#include <vector>

#include "engine/base/tasks.h"
#include "stationlayout/site.h"

namespace stationlayout::engine {

/// The union of valid polygons. One that meets no other is returned as it is.
std::vector<Polygon> dissolve(std::vector<Polygon> polygons, const Tasks& tasks);

struct Enclosure {
  Polygon ground;
  /// The index of a wall on its outline.
  std::size_t wall = 0;
};

/// The ground that walls enclose. Each is a polygon of two vertices.
std::vector<Enclosure> enclosedBy(std::span<const Polygon> walls);

/// The ground that footprints enclose, alone or together. A crack of up to 2 cm between two walls
/// is no way in.
std::vector<Polygon> courtyardsOf(std::span<const Footprint> footprints, const Tasks& tasks);

}  // namespace stationlayout::engine
