// Growing a raster, at a cost that follows its runs and not its cells.
#pragma once

#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// Adds every cell that lies at most `steps` rows and `steps` columns from one of its own.
Raster grownByCells(Raster raster, int steps);

}  // namespace stationlayout::engine
