// Improves a layout too large for one search, window by window.
#pragma once

#include <vector>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Each round cuts the site into windows anew. Stations that reach across a cut are held fixed, so
/// the windows share nothing and run side by side. Requires a valid layout, and keeps it valid.
std::vector<Station> improveInWindows(const Problem& problem, std::vector<Station> stations,
                                      double enough, const Work& work);

}  // namespace stationlayout::search
