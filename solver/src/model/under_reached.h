// The ground whose legal positions in range lie too close together for the redundancy.
#pragma once

#include <span>
#include <vector>

#include "model/site_model.h"
#include "raster/cell_set.h"
#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout {

/// The directions in which `pickSeparate` is tried.
std::span<const Point> sweepDirections();

/// Up to `count` of the `options` that keep the separation. Each is the rearmost free one along
/// `direction`, so that none blocks options on both of its sides.
std::vector<Station> pickSeparate(std::span<const Station> options, Point direction,
                                  double separation, int count);

/// Entry i holds the cells for which no i + 2 separate stations were found that reach all of the
/// cell. There is one entry for each level of redundancy past the first.
///
/// Each cell is judged by itself, and by distance alone.
std::vector<CellSet> underReachedCells(const SiteModel& model, Watch& watch);

}  // namespace stationlayout
