// Checks and runs the paper's three methods for the plane.
#pragma once

#include <vector>

#include "model/site_raster.h"
#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout::paper {

struct MethodResult {
  std::vector<Station> stations;
  Guarantee guarantee;
};

/// Throws `Error` if `options.method` cannot honour the area or an option. Reads no footprints.
void validateMethod(const Site& site, const Options& options);

/// Runs `options.method`. Throws `Error` where its precondition fails.
MethodResult runMethod(const Site& site, const Options& options, const SiteRaster& raster,
                       Watch& watch);

}  // namespace stationlayout::paper
