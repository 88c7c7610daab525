// The choice of the CRS to work in.
#pragma once

#include <string>

#include "engine/input/crs.h"
#include "engine/input/location.h"
#include "engine/input/metric_crs.h"

namespace stationlayout::engine {

/// The `named` CRS, if any, while it is true to 1% at the site. Otherwise the first that is true
/// to 0.1% of `own`, the site's UTM zone and a local projection; the last also serves up to 1%.
///
/// Throws `Refusal`, which blames `layer` for a site that is too large.
MetricCrs chooseMetricCrs(const Location& site, const Crs& own, const std::string& named,
                          const std::string& layer);

}  // namespace stationlayout::engine
