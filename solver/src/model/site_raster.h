// A site on the grid: where stations may stand. Growing each footprint by its setback and merging
// the results is the paper's reduction of Problem 1 to Problem 2.
#pragma once

#include <cstddef>
#include <vector>

#include "geometry/plane.h"
#include "raster/cell_set.h"
#include "raster/rasterize.h"
#include "run/watch.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// Where one type of station may stand.
struct LegalGround {
  /// The cells of `SiteRaster::touched` that are closed, as `Survey::keepOut` has it.
  CellSet keepOut;
  /// The other cells that lie wholly on the ground to stand on. Every point of them is legal,
  /// outline included.
  CellSet cells;
  /// With `Site::candidates`, the indices of the legal ones; they then take the place of `cells`.
  std::vector<std::size_t> candidates;
};

struct SiteRaster {
  /// Its origin is the lower left corner of the area's bounding box or, with allowed ground, a
  /// whole number of cells beyond that.
  Grid grid;
  /// The cells whose interior meets the area or `standing`.
  CellSet touched;
  /// One for each of `Site::types`.
  std::vector<LegalGround> legal;
  /// The cells whose interior meets the ground to stand on, up to two ranges from the area.
  CellSet standing;
};

/// Footprints and no-go ground, and the closures, each grown to where this type may stand.
std::vector<GrownPolygon> obstaclesFor(const Site& site, const StationType& type);
std::vector<GrownPolygon> closuresOf(const Site& site);

/// Requires a site that passes `validate`. It adds the tolerance to all that keeps stations out.
SiteRaster rasterizeSite(const Site& site, Watch& watch);

/// Rounds to the generous side: every safe position of the type, on the grid or off it, lies
/// in one of these cells or on its outline.
CellSet possiblySafeCells(const Site& site, const SiteRaster& raster, Watch& watch,
                          std::size_t type = 0);

}  // namespace stationlayout
