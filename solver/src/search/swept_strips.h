// A start for squares that steps around buildings without breaking its rows.
#pragma once

#include <vector>

#include "search/problem.h"

namespace stationlayout::search {

/// Cuts the area into the fewest strips along `axis` that a square spans, and sweeps each: the next
/// station stands as far on as it can without leaving a gap behind, as in the paper's line cover.
/// Where no legal position will do, a gap is left.
std::vector<Point> sweptStrips(const Problem& problem, double Point::* axis);

}  // namespace stationlayout::search
