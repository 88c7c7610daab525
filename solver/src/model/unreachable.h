// The ground that legal positions cannot reach. This is Theorem 2's test in its true form, for any
// area and both shapes: a cover exists if and only if each point has a legal position in range.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/site_model.h"
#include "raster/cell_set.h"
#include "run/watch.h"

namespace stationlayout {

/// The grid on which reach is recorded: a tile of `SiteModel::area` is a whole number of its cells.
Grid needGrid(const SiteModel& model);

/// The cells that hold ground which no existing station and no position of `types` reaches.
CellSet unreachableCells(const SiteModel& model, std::span<const std::size_t> types, Watch& watch);

/// Entry i holds the cells for which no i + 2 separate stations were found that reach all of the
/// cell. There is one entry for each level of redundancy past the first.
std::vector<CellSet> underReachedCells(const SiteModel& model, Watch& watch);

/// The least range with which the type of the smallest setback reaches all the ground that the
/// existing stations leave, rounded up. Empty if that ground has no legal position at all.
std::optional<double> neededRange(const SiteModel& model, Watch& watch);

}  // namespace stationlayout
