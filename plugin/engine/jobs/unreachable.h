// Unreachable ground: where it is, and what would reach it.
#pragma once

#include <vector>

#include "engine/audit/findings.h"
#include "engine/base/monitor.h"

namespace stationlayout::engine {

/// The largest first. Where the findings have it among their gaps, those are returned, fringe and
/// all, so that a warning and a list give one area for one gap.
std::vector<Gap> unreachableOf(const Scene& scene, const Survey& survey, const Findings& findings,
                               Monitor& monitor);

/// Whether stations outside the area would reach much that none inside does.
bool isReachableFromOutside(const Scene& scene, const Survey& survey, Monitor& monitor);

}  // namespace stationlayout::engine
