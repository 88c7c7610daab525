// Which of a site's candidate positions are legal, on the exact geometry.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "raster/rasterize.h"
#include "run/watch.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// The indices of the candidates that lie on the ground to stand on, by the tolerance, and in the
/// interior of no grown obstacle and no closure.
std::vector<std::size_t> legalCandidates(const Site& site, std::span<const GrownPolygon> obstacles,
                                         std::span<const GrownPolygon> closures, Watch& watch);

}  // namespace stationlayout
