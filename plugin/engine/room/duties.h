// Shares the ground that must stay covered among the stations that cover it.
#pragma once

#include <span>
#include <vector>

#include "engine/audit/zone.h"
#include "engine/room/near_ground.h"

namespace stationlayout::engine {

/// The corners of the ground that one station answers for. While each station reaches its own
/// corners, every required point is reached as often as it must be.
using Duty = std::vector<Point>;

/// `zones` reach every required point at least `redundancy` times. Those that are not `wanted`
/// never move, and get an empty duty. For each, `neighbours` has the others whose box meets its
/// own, and `required` the ground about it.
std::vector<Duty> dutiesOf(std::span<const Zone> zones, const std::vector<bool>& wanted,
                           std::span<const std::vector<std::size_t>> neighbours,
                           std::span<NearGround> required, int redundancy, const Tasks& tasks);

}  // namespace stationlayout::engine
