// Splits points into compact groups of like size.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "stationlayout/control.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// Indices into the points.
using Group = std::vector<std::size_t>;

/// `count` groups, from north to south, whose sizes differ by at most one. Requires
/// 1 <= `count` <= the number of points. A heuristic for the least sum of squared distances to the
/// groups' centres; it repeats exactly. Throws `Cancelled`.
std::vector<Group> splitIntoGroups(std::span<const Point> points, int count,
                                   const Control& control);

}  // namespace stationlayout::engine
