// METHOD=search, from the first lattice to the last window.
#pragma once

#include "grid/requirement.h"
#include "grid/supply.h"
#include "stationlayout/solve.h"
#include "watch.h"

namespace stationlayout::search {

/// Fills in the layout's stations, lower bound and shares.
Layout findLayout(const Supply& supply, Requirement& requirement, const Options& options,
                  Watch& watch);

}  // namespace stationlayout::search
