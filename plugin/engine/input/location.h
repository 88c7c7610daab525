// Where on Earth a site lies.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/input/metric_crs.h"

namespace stationlayout::engine {

/// Found on the globe, so the antimeridian and the poles are places like any other.
struct Location {
  LonLat centre;
  /// A grid of places over the whole site.
  std::vector<LonLat> probes;
  /// Metres from corner to corner.
  double span = 0;
  /// Whatever lies farther from the centre than this many metres is a stray.
  double strayRadius = 0;
  /// Metres from the site to the nearest place that was left out.
  std::optional<double> nearestStray;
};

/// A town thins out towards its edge; a stray lies beyond a wide empty belt.
inline double strayRadiusOf(double siteRadius) { return 10 * siteRadius + 5000; }

/// `places` are longitudes and latitudes, at least one of them finite. If `skipStrays`, a few that
/// lie far from all the rest do not count.
Location locate(std::vector<Point> places, bool skipStrays, const Tasks& tasks);

}  // namespace stationlayout::engine
