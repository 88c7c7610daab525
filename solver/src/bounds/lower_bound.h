// A count of new stations below which no safe layout covers the required ground.
#pragma once

#include "coverage/coverage.h"
#include "model/site_raster.h"
#include "raster/cell_set.h"
#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout::bounds {

/// Requires a site with one station type.
struct Problem {
  const Site& site;
  /// The bounds let a station reach all the ground within its range. One that reaches less cannot
  /// lower the count.
  const Coverage& coverage;
  const SiteRaster& raster;
  /// Has the raster's origin, and cells of at most 1/200 of the range.
  Grid waivedGrid;
  /// Holds all unreachable ground and all of its fringe. Each point of the area outside these cells
  /// needs one station, new or existing.
  CellSet waived;
  /// Holds `waived`. Each point of the area outside these cells needs `Site::redundancy` stations.
  CellSet partlyWaived;
};

/// `knownCount` is the size of a valid layout: work ends once the bound reaches it. If the watch
/// asks to stop, the best bound so far is returned.
int lowerBound(const Problem& problem, int knownCount, Effort effort, Watch& watch);

}  // namespace stationlayout::bounds
