// How much of an area, or of its demand, some zones cover. Exact, as the gaps are.
#pragma once

#include <span>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/audit/zone.h"
#include "engine/base/tasks.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

/// The share of a polygon, or of a point, that the zones of `required` groups reach.
double coveredShareOf(const Polygon& place, std::span<const Zone> zones, int required,
                      const Tasks& tasks);

/// The share of the `given` demand, or else of the area, that is covered as the new stations are
/// built, the most useful first, from none to all. `zones` go with `stations`.
std::vector<ShareAtCount> sharesWhileBuilding(const Site& site, std::span<const Demand> given,
                                              std::span<const StationRecord> stations,
                                              std::span<const Zone> zones, const Tasks& tasks);

}  // namespace stationlayout::engine
