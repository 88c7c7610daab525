// The search, from the first lattice to the last window.
#pragma once

#include "model/attainable_need.h"
#include "model/site_model.h"
#include "run/watch.h"
#include "stationlayout/repair.h"

namespace stationlayout::search {

/// Fills in the layout's stations, lower bound and shares.
Layout findLayout(const SiteModel& model, const AttainableNeed& attainable, const Options& options,
                  Watch& watch);

/// Sets only the stations of its layout.
Repair findRepair(const SiteModel& model, const AttainableNeed& attainable,
                  std::span<const PlannedStation> planned, const Options& options, Watch& watch);

}  // namespace stationlayout::search
