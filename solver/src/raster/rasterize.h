// Polygons, grown by a disc or a square, as cells. The growth is exact: no arc becomes chords.
#pragma once

#include <span>

#include "raster/cell_set.h"
#include "run/watch.h"

namespace stationlayout {

struct GrownPolygon {
  const Polygon* polygon = nullptr;
  double growth = 0;
};

/// Which cells a figure marks.
enum class Marks {
  /// Those whose interior meets the grown polygon.
  touched,
  /// Those whose interior meets its grown outline.
  outline,
  /// Those whose centre lies in the grown polygon.
  centres
};

/// The cells that any figure marks. Cells away from `window` may be left out.
CellSet rasterize(std::span<const GrownPolygon> figures, Shape shape, Marks marks, const Grid& grid,
                  const Box& window, Watch& watch);

}  // namespace stationlayout
