// Made-up sites, and plain geometry that owes nothing to the solver's own.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "stationlayout/solve.h"

namespace stationlayout::towns {

inline Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{{left, bottom}, {right, bottom}, {right, top}, {left, top}}}};
}

inline double uniform(std::mt19937& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random()) / 0x1p32;
}

/// A simple ring, often not convex, whose vertices lie from `inner` to `outer` from the centre.
inline Ring star(std::mt19937& random, Point centre, double inner, double outer, int vertices) {
  Ring ring;
  const double turn = uniform(random, 0, 7);
  for (int i = 0; i < vertices; ++i) {
    const double angle = turn + 2 * std::numbers::pi * i / vertices;
    const double radius = uniform(random, inner, outer);
    ring.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return ring;
}

/// About a dozen stations' worth at map coordinates: an irregular area with a hole, houses, and in
/// every other town a block too large to reach into.
inline Site randomTown(unsigned seed, Shape shape) {
  std::mt19937 random(seed);
  const Point centre{385000 + uniform(random, 0, 1), 6671000 + uniform(random, 0, 1)};
  Site site{.area = {{{star(random, centre, 70, 120, 9), star(random, centre, 5, 25, 5)}}},
            .shape = shape,
            .types = {{uniform(random, 35, 50), uniform(random, 0, 5), 1}},
            .resolution = seed % 3 == 0 ? 1.5 : 0.5};
  for (int i = 0; i < 40; ++i) {
    const Point at{centre.x + uniform(random, -125, 125), centre.y + uniform(random, -125, 125)};
    site.footprints.push_back({{{star(random, at, 4, 14, 4)}}});
  }
  if (seed % 2 == 0) {
    site.footprints.push_back({{{star(random, {centre.x + 50, centre.y}, 55, 65, 6)}}});
  }
  return site;
}

inline double distance(Shape shape, Point a, Point b) {
  return shape == Shape::circle ? std::hypot(a.x - b.x, a.y - b.y)
                                : std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

inline bool inside(const Polygon& polygon, Point p) {
  bool odd = false;
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      odd ^= (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) * (b.x - a.x) / (b.y - a.y);
    }
  }
  return odd;
}

/// The distance is convex along an edge, so a ternary search finds its least value.
inline double distanceToOutline(Shape shape, const Polygon& polygon, Point p) {
  double least = INFINITY;
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      const auto at = [&](double t) {
        return distance(shape, {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)}, p);
      };
      double low = 0;
      double high = 1;
      while (high - low > 1e-10 && at(low) - distance(shape, a, b) < least) {
        const double third = (high - low) / 3;
        if (at(low + third) < at(high - third)) {
          high -= third;
        } else {
          low += third;
        }
      }
      least = std::min(least, at(low));
    }
  }
  return least;
}

inline double distanceTo(Shape shape, const Polygon& polygon, Point p) {
  return inside(polygon, p) ? 0 : distanceToOutline(shape, polygon, p);
}

inline double distanceTo(Shape shape, const Raster& raster, Point p) {
  double least = INFINITY;
  for (const CellRun& run : raster.runs) {
    const double size = raster.cellSize;
    const Point nearest{
        std::clamp(p.x, raster.origin.x + run.begin * size, raster.origin.x + run.end * size),
        std::clamp(p.y, raster.origin.y + run.row * size, raster.origin.y + (run.row + 1) * size)};
    least = std::min(least, distance(shape, nearest, p));
  }
  return least;
}

}  // namespace stationlayout::towns
