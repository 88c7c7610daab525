// Cuts ground along the outlines of service areas, into parts that the same posts reach all of.
#pragma once

#include "incidence/incidence.h"
#include "run/watch.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// Post i is the candidate `usable[i]`. The targets are the site's demand, weighing what it does,
/// or else its area, weighing its square metres. Only slivers under a micrometre wide are left out.
Incidence overlayServiceAreas(const Site& site, std::span<const std::size_t> usable, Watch& watch);

}  // namespace stationlayout
