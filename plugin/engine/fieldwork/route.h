// A short order in which to visit points.
#pragma once

#include <span>
#include <vector>

#include "stationlayout/control.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// Indices into `points`, for a path in straight lines that starts at its northern end and does not
/// return. Short, not promised to be shortest: nearest neighbour, then 2-opt and Or-opt. It repeats
/// exactly. Throws `Cancelled`.
std::vector<int> visitingOrder(std::span<const Point> points, const Control& control);

}  // namespace stationlayout::engine
