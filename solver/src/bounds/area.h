// Bounds from the area of the required ground. docs/bounds.md has the proofs.
#pragma once

#include "bounds/least_need.h"
#include "bounds/patch.h"

namespace stationlayout::bounds {

/// Required ground, counted as often as it needs a station, over the ground that one covers.
int areaBound(const Patch& patch, const LeastNeed& needs);

/// Discs that leave no gap must overlap, so that each covers about a hexagon of its own. This is
/// Fejes Tóth's bound, extended to any outline and to holes. Requires reaches that lie in discs.
int hexagonBound(const Patch& patch, const LeastNeed& needs, Watch& watch);

}  // namespace stationlayout::bounds
