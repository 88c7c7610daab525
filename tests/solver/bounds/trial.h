// Sites for the tests of the lower bound, and a way to ask for it without solving.
#pragma once

#include <limits>
#include <numbers>
#include <random>
#include <vector>

#include "bounds/lower_bound.h"

namespace stationlayout::bounds {

/// ThreadSanitizer slows the set-cover bound fifty times, and more sites would show it no more
/// races.
#ifdef __SANITIZE_THREAD__
inline constexpr bool kFewSites = true;
#else
inline constexpr bool kFewSites = false;
#endif

/// At map coordinates, so that rounding is as coarse as in real use.
inline constexpr Point kCorner{385250.3, 6671100.7};

inline Polygon rectangle(Point corner, double width, double height) {
  return {{{corner, corner + Point{width, 0}, corner + Point{width, height},
            corner + Point{0, height}}}};
}

inline Point direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

/// Its corners lie on the circle.
inline Polygon regularPolygon(Point centre, double radius, int corners, double turn = 0) {
  Ring ring(corners);
  for (int i = 0; i < corners; ++i) {
    ring[i] = centre + radius * direction(turn + 2 * std::numbers::pi * i / corners);
  }
  return {{ring}};
}

inline Site openSite(std::vector<Polygon> area, Shape shape, double range) {
  return {.area = std::move(area), .shape = shape, .types = {{range, 0}}, .resolution = range / 20};
}

class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}

  double between(double low, double high) { return low + (high - low) * engine_() / 0x1p32; }
  int below(int count) { return static_cast<int>(engine_() % count); }
  Point in(const Box& box) {
    return {between(box.min.x, box.max.x), between(box.min.y, box.max.y)};
  }

 private:
  std::mt19937 engine_;
};

/// A problem whose waived ground the test chooses. At first there is none.
struct Trial {
  explicit Trial(Site given)
      : site(std::move(given)),
        raster(rasterizeSite(site, watch)),
        problem{site, *coverage, raster, {raster.grid.origin, site.types.front().range / 200}} {}

  int bound(Effort effort = Effort::fast) {
    return lowerBound(problem, std::numeric_limits<int>::max(), effort, watch);
  }

  Watch watch;
  Site site;
  std::unique_ptr<const Coverage> coverage = coverageOf(site);
  SiteRaster raster;
  Problem problem;
};

}  // namespace stationlayout::bounds
