// The ground that legal positions cannot reach. This is Theorem 2's test in its true form, for any
// area and both shapes: a cover exists if and only if each point has a legal position in range.
//
// It judges by distance alone. Where a reach does not fill its range, more may be unreachable.
#pragma once

#include <optional>

#include "model/site_model.h"
#include "raster/cell_set.h"
#include "run/watch.h"

namespace stationlayout {

/// The cells of `needGrid` that hold ground which no existing station and no position reaches.
/// Single points are taken to be reachable.
CellSet unreachableCells(const SiteModel& model, Watch& watch);

/// The least range with which the type of the smallest setback reaches all the ground that the
/// existing stations leave, rounded up. Empty if that ground has no legal position at all.
std::optional<double> neededRange(const SiteModel& model, Watch& watch);

}  // namespace stationlayout
