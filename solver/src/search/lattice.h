// Regular patterns that would cover the area if it were open ground.
#pragma once

#include <cstddef>
#include <vector>

#include "search/problem.h"

namespace stationlayout::search {

/// Up to `count` hexagonal or square lattices for stations of `range`, fitted to the area, those
/// with the fewest points first. Their points need not be legal, nor in the area.
std::vector<std::vector<Point>> fittedLattices(const Problem& problem, double range,
                                               std::size_t count);

}  // namespace stationlayout::search
