// Half-planes that part a station from all the closed ground near it.
#pragma once

#include <vector>

#include "engine/audit/legality.h"
#include "engine/room/pen.h"

namespace stationlayout::engine {

/// Every point within `horizon` of the station that lies in all of them is legal for it. Each
/// touches its closed ground where that is nearest, so they take nothing from the station's room.
std::vector<HalfPlane> wallsAround(const StationRecord& station, double horizon,
                                   const Legality& legality, const Scene& scene);

}  // namespace stationlayout::engine
