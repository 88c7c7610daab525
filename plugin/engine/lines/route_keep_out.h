// Where along a route no station may stand. It is worked out on the footprints themselves: there is
// no raster and no buffer.
#pragma once

#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/box_index.h"
#include "engine/lines/route.h"
#include "stationlayout/line.h"
#include "stationlayout/site.h"

namespace stationlayout::engine {

/// The line solver reckons in micrometres. A tenth of one is taken for the noise of map
/// coordinates, so that a line of exactly two ranges takes one station.
Length micrometresDown(double metres);
Length micrometresUp(double metres);
double metresOf(Length micrometres);

class RouteKeepOut {
 public:
  /// `site` must outlive it.
  RouteKeepOut(const Site& site, const Tasks& tasks);

  /// The open stretches, rounded outwards, that lie nearer to a footprint than its setback, inside
  /// it, or inside no-go ground. They jut out of the route where its ends are among them.
  std::vector<Interval> along(const Route& route, const Tasks& tasks) const;

 private:
  struct Obstacle {
    const Polygon* outline = nullptr;
    double setback = 0;
  };

  static std::vector<Obstacle> obstaclesOf(const Site& site);

  std::vector<Obstacle> obstacles_;
  BoxIndex index_;
};

}  // namespace stationlayout::engine
