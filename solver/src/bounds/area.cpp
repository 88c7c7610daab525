#include "bounds/area.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "bounds/packing.h"

namespace stationlayout::bounds {
namespace {

using std::numbers::pi;

/// Each corner of an enclosure costs a little, so a hull with more is no better than the bounding
/// box.
constexpr std::size_t kMostCorners = 32;
constexpr int kTangents = 30;

Ring cornersOf(const Box& box) {
  return {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
}

Ring convexHull(const Patch& patch) {
  Ring points;
  for (const Polygon& polygon : patch.polygons) {
    points.insert(points.end(), polygon.rings.front().begin(), polygon.rings.front().end());
  }
  std::ranges::sort(points, {}, [](Point p) { return std::pair(p.x, p.y); });
  Ring hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Point p : points) {
      while (hull.size() >= start + 2 &&
             cross(hull.back() - hull.end()[-2], p - hull.back()) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

/// What the proof needs to know of a convex polygon around the patch.
struct Enclosure {
  /// The Voronoi cells of n stations, cut to the enclosure, have at most 6n + `extraSides` sides.
  double extraSides = -6;
  /// The length of the patch's outline that is not on the enclosure's.
  double innerOutline = 0;
};

Enclosure measureEnclosure(const Ring& corners, const Patch& patch, const LeastNeed& needs,
                           Watch& watch) {
  Enclosure enclosure{.innerOutline = perimeterOf(patch.polygons)};
  forEachEdge(Polygon{{corners}}, [&](Point start, Point end) {
    watch.throwIfCancelled();
    const double tolerance = kTolerance * length(end - start);
    const auto isOnSide = [&](Point p) {
      return std::abs(cross(end - start, p - start)) <= tolerance;
    };
    Packing onSide(patch, needs);
    for (const Polygon& polygon : patch.polygons) {
      forEachEdge(polygon, [&](Point from, Point to) {
        if (!isOnSide(from) || !isOnSide(to)) return;
        onSide.walk(from, to);
        enclosure.innerOutline -= length(to - from);
      });
    }
    enclosure.extraSides += 2 - std::max(1, onSide.points());
  });
  // An edge of a sliver can lie on two sides at once.
  enclosure.innerOutline = std::max(0.0, enclosure.innerOutline);
  return enclosure;
}

/// The tangent at `angle` lies above sin(θ) / 2, the most area of a triangle with angle θ at the
/// station. Each angle gives a bound; π/3 is the best for a large patch, and 0 gives the area
/// bound.
double stationsByTangent(double angle, const Enclosure& enclosure, const Extent& required,
                         double range, const std::vector<ExistingStation>& existing) {
  const double perRadian = std::cos(angle) / 2;
  const double perSide = std::sin(angle) / 2 - angle * perRadian;
  const double perOutline = 0.5 - perRadian;
  const double perStation = 6 * perSide + 2 * pi * perRadian;

  double ground = required.area / (range * range) - perSide * enclosure.extraSides -
                  perOutline * (required.outline + enclosure.innerOutline) / range;
  for (const ExistingStation& station : existing) {
    const double radius = station.range / range;
    const double asHole = pi * radius * (radius + 2 * perOutline);
    ground -= radius <= 1 ? std::min(asHole, perStation) : asHole;
  }
  return ground / perStation;
}

}  // namespace

int areaBound(const Patch& patch, const LeastNeed& needs) {
  const Problem& problem = needs.problem();
  const auto areaIn = [&](const CellSet& cells) {
    return extentWithin(cells, problem.waivedGrid, patch.box).area;
  };
  const auto areaReached = [&](double range) { return patch.traits.unitArea * range * range; };
  const double area = areaOf(patch.polygons);
  double ground = area - areaIn(problem.waived);
  ground += (problem.site.redundancy - 1) * std::max(0.0, area - areaIn(problem.partlyWaived));
  for (const ExistingStation& station : needs.existing()) ground -= areaReached(station.range);
  return roundedUp(ground / areaReached(patch.range));
}

int hexagonBound(const Patch& patch, const LeastNeed& needs, Watch& watch) {
  const Problem& problem = needs.problem();
  const Extent waived = extentWithin(problem.waived, problem.waivedGrid, patch.box);
  const Extent required{areaOf(patch.polygons) - waived.area, waived.outline};
  double best = 0;
  for (const Ring& corners : std::array{cornersOf(patch.box), convexHull(patch)}) {
    if (corners.size() < 3 || corners.size() > kMostCorners) continue;
    const Enclosure enclosure = measureEnclosure(corners, patch, needs, watch);
    for (int i = 1; i <= kTangents; ++i) {
      best = std::max(best, stationsByTangent(pi / 2 * i / kTangents, enclosure, required,
                                              patch.range, needs.existing()));
    }
  }
  // The proof takes one station for granted, so it cannot tell 1 from 0.
  return best > 1 ? roundedUp(best) : 0;
}

}  // namespace stationlayout::bounds
