#include "coverage/in_sight.h"

#include <algorithm>
#include <array>

namespace stationlayout {
namespace {

/// In metres. Shadows overlap by this, so that no ray passes between two that touch.
constexpr double kShadowRim = 1e-7;

/// Holds every wall that can matter to a station of the site.
Box reachableBounds(const Site& site) {
  Box bounds = boundsOf(site.area).grown(3 * longestRange(site));
  for (const ExistingStation& station : site.existing) {
    const Box reach = Box::around(station.position, station.range);
    if (reach.intersection(bounds).empty()) continue;
    bounds.include(reach.min);
    bounds.include(reach.max);
  }
  return bounds;
}

Coverage::Traits traitsWithin(Coverage::Traits disc) {
  disc.findsCrossings = false;
  return disc;
}

/// One of the half-planes that make a shadow.
struct Side {
  /// Of unit length.
  Point inward;
  double fromStation;

  double depthOf(Point offset) const {
    return inward.x * offset.x + inward.y * offset.y - fromStation;
  }
};

Point leftOf(Point direction) { return (1 / length(direction)) * Point{-direction.y, direction.x}; }

std::array<Side, 4> sidesOf(const Shadow& shadow) {
  const Point behind = leftOf(shadow.from - shadow.to);
  const double wall = cross(shadow.from, shadow.to) / length(shadow.to - shadow.from);
  return {{{leftOf(shadow.from), 0},
           {-1 * leftOf(shadow.to), 0},
           {behind, wall},
           {-1 * behind, -wall * shadow.stretch}}};
}

enum class Limit { least, greatest };

/// A limit to the shortfalls of the points of `box`. In a shadow, a point falls short by its depth.
double limitOfShortfalls(Limit limit, const Reach& reach, std::span<const Shadow> shadows,
                         const Box& box) {
  const Box near{box.min - reach.centre, box.max - reach.centre};
  const bool isLeast = limit == Limit::least;
  const double distance = length(isLeast ? near.nearestTo({}) : near.farthestOffset({}));
  double metres = distance - reach.range;
  for (const Shadow& shadow : shadows) {
    double depth = kInfinity;
    for (const Side& side : sidesOf(shadow)) {
      const Point corner{(side.inward.x > 0) == isLeast ? near.min.x : near.max.x,
                         (side.inward.y > 0) == isLeast ? near.min.y : near.max.y};
      depth = std::min(depth, side.depthOf(corner));
    }
    metres = std::max(metres, depth + kShadowRim);
  }
  return std::min(metres, distance - reach.mount.blockedRange);
}

}  // namespace

InSight::InSight(const Site& site)
    : Coverage(traitsWithin(Disc().traits())),
      skyline_(site, reachableBounds(site), shortestRange(site)) {}

void InSight::castShadows(const Reach& reach, Shadows& shadows) const {
  skyline_.cast(reach, shadows);
}

std::vector<Shadow> InSight::shadowsOf(const Reach& reach) const {
  Shadows shadows;
  castShadows(reach, shadows);
  return std::move(shadows.all);
}

bool InSight::holds(const Reach& reach, Point point) const {
  return disc_.holds(reach, point) && mayMeet(reach, {point, point});
}

void InSight::shortOfHolding(std::span<const Reach> reaches, const Box& box,
                             std::span<double> metres) const {
  std::ranges::transform(reaches, metres.begin(), [&](const Reach& reach) {
    return limitOfShortfalls(Limit::greatest, reach, shadowsOf(reach), box);
  });
}

void InSight::shortOfMeeting(std::span<const Reach> reaches, const Box& box,
                             std::span<double> metres) const {
  std::ranges::transform(reaches, metres.begin(), [&](const Reach& reach) {
    return limitOfShortfalls(Limit::least, reach, shadowsOf(reach), box);
  });
}

/// Between two crossings with an outline, the line is held throughout or nowhere.
void InSight::appendStretches(const Reach& reach, double y,
                              std::vector<std::pair<double, double>>& stretches) const {
  const std::vector<Shadow> shadows = shadowsOf(reach);
  const double rise = y - reach.centre.y;
  const double half = metric().halfWidth(reach.range, rise);
  std::vector<double> cuts{-half, half};
  if (std::abs(rise) < reach.mount.blockedRange) {
    const double inner = metric().halfWidth(reach.mount.blockedRange, rise);
    cuts.insert(cuts.end(), {-inner, inner});
  }
  for (const Shadow& shadow : shadows) {
    for (const Side& side : sidesOf(shadow)) {
      const double depth = side.depthOf({0, rise});
      if (std::abs(depth) < half * std::abs(side.inward.x)) cuts.push_back(-depth / side.inward.x);
    }
  }
  std::ranges::sort(cuts);
  bool continues = false;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] == cuts[i - 1]) continue;
    const Point middle{reach.centre.x + (cuts[i - 1] + cuts[i]) / 2, y};
    const bool isHeld = limitOfShortfalls(Limit::least, reach, shadows, {middle, middle}) <= 0;
    if (isHeld && !continues) stretches.emplace_back(reach.centre.x + cuts[i - 1], 0);
    if (isHeld) stretches.back().second = reach.centre.x + cuts[i];
    continues = isHeld;
  }
}

void InSight::score(std::span<const WeightedPoint> targets, Trials& trials) const {
  for (std::size_t i = 0; i < trials.size; ++i) {
    trials.score[i] = 0;
    for (const auto& [point, range, worth] : targets) {
      if (holds({{trials.x[i], trials.y[i]}, range}, point)) trials.score[i] += worth;
    }
  }
}

/// The least move can swing a shadow over any point in range.
void InSight::appendChanged(const Buckets& points, Point from, Point to, double /*least*/,
                            double most, std::vector<int>& changed) const {
  disc_.appendChanged(points, from, to, 0, most, changed);
}

void InSight::aimAt(Point target, double range, std::span<Point> positions) const {
  disc_.aimAt(target, range, positions);
}

std::vector<Lattice> InSight::lattices(const Box& bounds, Point along, double range) const {
  return disc_.lattices(bounds, along, range);
}

}  // namespace stationlayout
