// How far a given number of stations must carry to cover a site.
//
//   LeastRange found = leastRange(site, {.maxStations = 20});
//
// The range is the least that the search found, and is not proven to be the least.
#pragma once

#include "stationlayout/solve.h"

namespace stationlayout {

struct LeastRange {
  /// With it, the stations reach all of the demand, or else of the area: nothing is excused. It is
  /// rounded up, and above the setback.
  double range = 0;
  /// At most the budget. Its survey is that of the site with this range, and it has no bounds.
  Layout layout;
};

/// Requires `Options::maxStations` of at least 1, the search, and one type, whose range is ignored.
/// It takes no target share, overlap cap, sight, capacity or service areas. Existing stations keep
/// their own ranges. Throws `Error` or `Cancelled`.
LeastRange leastRange(const Site& site, const Options& options, const Control& control = {});

}  // namespace stationlayout
