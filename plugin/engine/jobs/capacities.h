// Which capacity each station of a layer has.
//
// Many layers have a field `capacity` that means something else. So a station's own counts only in
// a run that has capacities, or in a layer that such a run wrote, which the field `load` tells.
#pragma once

#include "engine/jobs/station_records.h"

namespace stationlayout::engine {

/// The roster was made from the layer with these attributes, and `name` is its parameter. With
/// `overrule`, CAPACITY replaces what an earlier run gave to stations that are not built yet.
/// Appends to `warnings`. Throws `Refusal` for a capacity that cannot be read.
void takeCapacities(Roster& roster, const Attributes& attributes, const std::string& name,
                    const SiteRequest& request, const LoadedSite& loaded, bool overrule,
                    Words& warnings);

}  // namespace stationlayout::engine
