#include "sight/fences.h"

#include <algorithm>

#include "model/site_raster.h"

namespace stationlayout::sight {
namespace {

/// Stations keep this much more distance than they must, and so never stand on a wall.
constexpr double kSpare = 0.003;

bool cross(const Segment& a, const Segment& b) {
  const auto side = [](const Segment& line, Point p) {
    return (line.to.x - line.from.x) * (p.y - line.from.y) >
           (line.to.y - line.from.y) * (p.x - line.from.x);
  };
  return side(a, b.from) != side(a, b.to) && side(b, a.from) != side(b, a.to);
}

}  // namespace

Fences::Fences(const Site& site, const StationType& type, const Box& bounds)
    : longestFence_(type.range / 10),
      usualDistance_(type.setback + site.tolerance + kSpare),
      index_(bounds, type.range / 5) {
  for (const auto& obstacles : {obstaclesFor(site, type), closuresOf(site)}) {
    for (const auto& [polygon, growth] : obstacles) add(*polygon, growth + kSpare, bounds);
  }
  for (const Polygon& ground : standingGroundOf(site)) add(ground, site.tolerance + kSpare, bounds);
}

void Fences::add(const Polygon& polygon, double distance, const Box& bounds) {
  const int rings =
      ceilToCell((distance - usualDistance_) / (2 * usualDistance_ + longestFence_) - 1e-9);
  const double pitch = 2 * usualDistance_ + longestFence_;
  forEachEdge(polygon, [&](Point from, Point to) {
    const std::optional<Segment> edge = clip({from, to}, bounds.grown(distance));
    if (!edge) return;
    const Point run = edge->to - edge->from;
    const int pieces = std::max(1, ceilToCell(length(run) / longestFence_));
    for (int piece = 0; piece < pieces; ++piece) {
      const auto at = [&](double share) { return edge->from + ((piece + share) / pieces) * run; };
      fences_.push_back({{at(0), at(1)}, distance});
      for (int x = -std::max(rings, 0); x <= std::max(rings, 0); ++x) {
        for (int y = -std::max(rings, 0); y <= std::max(rings, 0); ++y)
          index_.insert(at(0.5) + pitch * Point{1.0 * x, 1.0 * y},
                        static_cast<int>(fences_.size() - 1));
      }
    }
  });
}

Point Fences::towards(Point from, Point to) const {
  Box way{from, from};
  way.include(to);
  std::vector<const Fence*> near;
  index_.forEachIn(way.grown(usualDistance_ + longestFence_ / 2 + kSpare),
                   [&](int i, Point) { near.push_back(&fences_[i]); });
  // On a fence, there is no telling which side is the legal one.
  const auto isUnder = [&](const Fence* fence) {
    return passesWithin(fence->segment, from, kTolerance, Shape::circle);
  };
  if (std::ranges::any_of(near, isUnder)) return from;
  const auto isLegal = [&](Point point) {
    return std::ranges::none_of(near, [&](const Fence* fence) {
      return passesWithin(fence->segment, point, fence->distance, Shape::circle) ||
             cross(fence->segment, {from, point});
    });
  };
  if (isLegal(to)) return to;
  constexpr int kHalvings = 6;
  Point legal = from;
  for (int i = 0; i < kHalvings; ++i) {
    const Point middle = 0.5 * (legal + to);
    (isLegal(middle) ? legal : to) = middle;
  }
  return legal;
}

}  // namespace stationlayout::sight
