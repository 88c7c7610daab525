// The area, split into parts that share no station, so that their bounds add up.
#pragma once

#include <vector>

#include "coverage/coverage.h"
#include "geometry/plane.h"
#include "raster/cell_set.h"
#include "run/watch.h"
#include "stationlayout/site.h"

namespace stationlayout::bounds {

/// Metres added to every range. It outweighs all rounding of coordinates, here and in the search.
inline constexpr double kSlack = 10 * kTolerance;

struct Patch {
  Coverage::Traits traits;
  std::vector<Polygon> polygons;
  Box box;
  /// The range and its slack.
  double range = 0;
};

/// A station stands in the area, so it cannot serve two polygons that are over a range apart.
std::vector<Patch> splitIntoPatches(const Site& site, const Coverage& coverage, Watch& watch);

/// A lattice from the patch's lower left corner, of which `steps` steps just exceed the reach. A
/// square then holds at most 2 * `steps` lattice points in a row, wherever it stands.
Grid latticeOver(const Patch& patch, int steps);

/// The lattice's cells whose lower left corner lies in the patch.
CellSet pointsInside(const Patch& patch, const Grid& lattice);

/// The least whole number of stations that `stations` proves, whatever the rounding of its sum.
inline int roundedUp(double stations) { return std::max(0, ceilToCell(stations - 1e-4)); }

}  // namespace stationlayout::bounds
