// Options that have no meaning together. They are refused by name.
#pragma once

#include <span>

#include "engine/jobs/site_loader.h"

namespace stationlayout::engine {

/// What can be told before any layer is read.
void refuseMisfitGoal(const SiteRequest& site, const Options& goal);
void refuseMisfitServiceAreas(const SiteRequest& site);

/// Does nothing unless the scene or one of the stations has a capacity.
void refuseMisfitCapacity(const Scene& scene, std::span<const StationRecord> stations,
                          const Options& goal);

/// For CAPACITY or SERVICE_AREAS.
Refusal cannotReplan(const std::string& option);

}  // namespace stationlayout::engine
