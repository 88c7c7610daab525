// The paper's three methods for the plane, behind one door.
#pragma once

#include <vector>

#include "grid/terrain.h"
#include "stationlayout/solve.h"
#include "watch.h"

namespace stationlayout::paper {

struct Cover {
  std::vector<Station> stations;
  Guarantee guarantee;
};

/// Throws `Error` if `options.method` cannot honour the area or an option. Reads no footprints.
void validateMethod(const Site& site, const Options& options);

/// Runs `options.method`. Throws `Error` where its precondition fails.
Cover cover(const Site& site, const Options& options, const Terrain& terrain, Watch& watch);

}  // namespace stationlayout::paper
