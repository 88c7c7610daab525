// The share of points of demand that is served as the stations are built, where one station
// in reach is enough.
#pragma once

#include <span>
#include <vector>

#include "engine/audit/cohorts.h"
#include "engine/audit/findings.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

/// As `Auditor::sharesWhileBuilding`. With capacities each count takes a flow, so only a few counts
/// are measured.
std::vector<ShareAtCount> sharesOfCohorts(const Cohorts& cohorts,
                                          std::span<const StationRecord> stations,
                                          const Tasks& tasks);

}  // namespace stationlayout::engine
