// Layouts as a choice from a list of posts: for points among candidates, for service areas, and for
// a capacity. Each function fills in the stations, the bounds and the shares.
#pragma once

#include <optional>

#include "model/site_model.h"

namespace stationlayout::selection {

/// Whether the site's demand is points, its positions are candidates, and no rule ties one station
/// to another.
bool suits(const Site& site, const Options& options);

/// Requires a goal, and a site that `suits`. Empty if the lists would be too long.
std::optional<Layout> amongCandidates(const SiteModel& model, const Options& options, Watch& watch);
/// The fewest stations that it finds for all reachable demand, ending at `Options::maxStations`.
/// Empty likewise.
std::optional<std::vector<Station>> coverWithin(const SiteModel& model, const Options& options,
                                                Watch& watch);

Layout amongServiceAreas(const Site& site, const SiteRaster& raster, const Options& options,
                         Watch& watch);

/// `plain` is the result for the same goal without any capacity.
Layout withCapacity(const SiteModel& model, const Layout& plain, const Options& options,
                    Watch& watch);

}  // namespace stationlayout::selection
