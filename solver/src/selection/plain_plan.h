// The plan for each goal, where posts all cost the same and have no capacity.
#pragma once

#include "selection/catalogue.h"

namespace stationlayout::selection {

/// Without a goal it covers all that can be reached.
Layout choosePlainly(Catalogue catalogue, const Options& options, Watch& watch);

}  // namespace stationlayout::selection
