// Moves stations so that the farthest place comes nearer to one. For discs and free placement.
#pragma once

#include "model/site_model.h"

namespace stationlayout::range {

/// Whether `level` has anything to offer for this model.
bool canLevel(const SiteModel& model);

/// `Options::maxStations` legal positions that are likely to need less range than `start`, which
/// must not be empty. Existing stations count only for points.
///
/// It descends to a local optimum. With `hops`, it then shakes the layout and descends again, for
/// as long as the effort allows.
std::vector<Station> level(const SiteModel& model, std::span<const Station> start,
                           const Options& options, bool hops, Watch& watch);

}  // namespace stationlayout::range
