// The range that a given layout needs.
#pragma once

#include "model/need.h"

namespace stationlayout::range {

/// The least range, from `least` up, with which `stations` and the existing ones meet the need. It
/// is at most a ten-millionth too long, and infinite if there are too few stations.
double coveringRange(const SiteModel& model, const Need& need, std::span<const Station> stations,
                     double least, Watch& watch);

}  // namespace stationlayout::range
