// A feature's parts as valid polygons.
#pragma once

#include <span>
#include <vector>

#include "engine/input/layer.h"

namespace stationlayout::engine {

struct Mended {
  /// Each is valid, but they may overlap. What encloses no ground and lies on no polygon (a spike,
  /// a collapsed ring, a line) is kept as polygons of one or two vertices.
  std::vector<Polygon> polygons;
  bool wasBroken = false;
};

/// Where a broken outline can be read in two ways, the ground of both is kept. The one exception
/// is a shell that lies within another of its multi-polygon: that is a courtyard.
Mended mend(std::span<Part> parts);

}  // namespace stationlayout::engine
