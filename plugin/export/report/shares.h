// How much ground a layout's most useful stations cover.
#pragma once

#include <vector>

#include "engine/audit/findings.h"
#include "engine/input/scene.h"
#include "stationlayout/control.h"
#include "stationlayout/solve.h"

namespace stationlayout::exports {

/// The share of the area that is covered as the new stations are built, the most useful first, from
/// none to all. It is estimated on a grid of sample points, and is empty if none falls in the area.
std::vector<ShareAtCount> sharesWhileBuilding(const engine::Scene& scene,
                                              const engine::Findings& findings,
                                              const Control& control);

}  // namespace stationlayout::exports
