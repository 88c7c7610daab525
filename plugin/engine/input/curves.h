// Circular arcs as straight edges.
#pragma once

#include <vector>

#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// A stretch of a curve. In a circular one, each two further vertices make an arc.
struct Stretch {
  std::vector<Point> vertices;
  bool circular = false;
};

using Curve = std::vector<Stretch>;

/// Vertices on the curve, a tenth of a degree of arc apart.
std::vector<Point> flattened(const Curve& curve);

/// A ring that strays from the closed curve only to its outside or, for a hole, its inside: the
/// polygon loses no ground.
Ring flattenedOutwards(const Curve& curve, bool isHole);

}  // namespace stationlayout::engine
