// The search, from the first lattice to the last window.
#pragma once

#include "model/demand_model.h"
#include "run/watch.h"
#include "stationlayout/repair.h"

namespace stationlayout::search {

/// Fills in the layout's stations, bounds and shares. `demand` is that of the site, if it has any.
Layout findLayout(const SiteModel& model, const AttainableNeed& attainable, const Options& options,
                  Watch& watch, const DemandModel* demand = nullptr);

/// The fewest stations that it finds for the need, from lattices and from `hint`, which must be
/// legal and separate. It ends at `Options::maxStations`, and does `share` of the usual work.
std::vector<Station> findCoverWithin(const SiteModel& model, const AttainableNeed& attainable,
                                     std::span<const Station> hint, const Options& options,
                                     double share, Watch& watch);

/// Sets only the stations of its layout.
Repair findRepair(const SiteModel& model, const AttainableNeed& attainable,
                  std::span<const PlannedStation> planned, const Options& options, Watch& watch);

}  // namespace stationlayout::search
