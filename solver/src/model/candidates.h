// Which of a site's candidate positions are legal, on the exact geometry.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "raster/rasterize.h"
#include "run/watch.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// The indices of the candidates that lie in the area and in no grown obstacle's interior.
std::vector<std::size_t> legalCandidates(const Site& site, std::span<const GrownPolygon> obstacles,
                                         Watch& watch);

}  // namespace stationlayout
