// A site on the grid: where stations may stand. Growing each footprint by its setback and merging
// the results is the paper's reduction of Problem 1 to Problem 2.
#pragma once

#include <cstddef>
#include <vector>

#include "grid/cell_set.h"
#include "grid/plane.h"
#include "stationlayout/site.h"
#include "watch.h"

namespace stationlayout {

/// Where one type of station may stand.
struct Footing {
  /// The cells of `Terrain::touched` whose interior meets a grown footprint or no-go ground.
  CellSet keepOut;
  /// The other cells that lie wholly in the area. Every point of them is legal, outline included.
  CellSet legal;
  /// With `Site::candidates`, the indices of the legal ones; they then take the place of `legal`.
  std::vector<std::size_t> candidates;
};

struct Terrain {
  /// Its origin is the lower left corner of the area's bounding box.
  Grid grid;
  /// The cells whose interior meets the area.
  CellSet touched;
  /// One for each of `Site::types`.
  std::vector<Footing> footings;
};

/// Requires a site that passes `validate`.
Terrain makeTerrain(const Site& site, Watch& watch);

/// Rounds to the generous side: every safe position of the first type, on the grid or off it, lies
/// in one of these cells or on its outline.
CellSet possiblySafeCells(const Site& site, const Terrain& terrain, Watch& watch);

}  // namespace stationlayout
