// The fewest stations for a share, or the largest share for a budget, where buildings block. See
// docs/sight.md.
#pragma once

#include <vector>

#include "model/site_raster.h"
#include "stationlayout/solve.h"

namespace stationlayout::sight {

/// Where the target is out of reach, it ends where a further station would gain next to nothing.
std::vector<Station> findStations(const Site& site, const SiteRaster& raster,
                                  const Options& options, Watch& watch);

}  // namespace stationlayout::sight
