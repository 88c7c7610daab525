// The plan for each goal, where stations have a capacity.
#pragma once

#include "selection/catalogue.h"

namespace stationlayout::selection {

/// `plain` is the result for the same goal without any capacity. It is a start, and its bounds
/// hold.
Layout chooseWithCapacity(const Site& site, const Catalogue& catalogue, const Layout& plain,
                          const Options& options, Watch& watch);

}  // namespace stationlayout::selection
