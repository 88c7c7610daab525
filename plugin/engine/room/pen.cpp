#include "engine/room/pen.h"

#include <algorithm>
#include <numbers>
#include <set>

#include "engine/audit/auditor.h"
#include "engine/base/text.h"

namespace stationlayout::engine {
namespace {

using std::numbers::pi;

constexpr double kYield = kTolerance / 5;

Point along(Point from, Point direction, double length) {
  return {from.x + length * direction.x, from.y + length * direction.y};
}

/// The direction that gains on all of these at once: the middle of the narrowest fan that holds
/// them. Empty if they surround the point.
std::optional<Point> uphill(std::vector<double>& angles) {
  std::ranges::sort(angles);
  angles.push_back(angles.front() + 2 * pi);
  for (std::size_t i = 1; i < angles.size(); ++i) {
    if (angles[i] - angles[i - 1] > pi) return polar(1, (angles[i] + angles[i - 1]) / 2 + pi);
  }
  return {};
}

/// Drops the vertices of a convex ring that are hardly corners.
Ring thinned(const Ring& convex, double sag) {
  Ring kept = {convex.front()};
  std::size_t last = 0;
  for (std::size_t next = 2; next <= convex.size(); ++next) {
    const Segment chord{convex[last], convex[next % convex.size()]};
    bool fits = true;
    for (std::size_t i = last + 1; fits && i < next; ++i) fits = distance(convex[i], chord) <= sag;
    if (fits) continue;
    last = next - 1;
    kept.push_back(convex[last]);
  }
  return kept;
}

/// Stored in a field, so never translated.
std::string nameOf(Pin pin) {
  using enum Pin::Kind;
  switch (pin.kind) {
    case cover:
      return "cover";
    case building:
      return "building " + std::to_string(pin.feature);
    case road:
      return "road " + std::to_string(pin.feature);
    case noGo:
      return "no-go ground";
    case edge:
      return "edge";
    case separation:
      return "separation";
    case refusedSite:
      return "refused site";
    case none:
      break;
  }
  return {};
}

}  // namespace

Ring clipped(const Ring& convex, const HalfPlane& side) {
  Ring part;
  part.reserve(convex.size() + 1);
  for (std::size_t i = 0; i < convex.size(); ++i) {
    const Segment edge = edgeOf(convex, i);
    const double from = side.depthOf(edge.from);
    const double to = side.depthOf(edge.to);
    if (from >= 0) part.push_back(edge.from);
    if ((from > 0 && to < 0) || (from < 0 && to > 0)) part.push_back(edge.at(from / (from - to)));
  }
  return part;
}

double Pen::slackAt(Point p) const {
  double slack = kInfinity;
  for (const Disc& disc : discs) slack = std::min(slack, disc.depthOf(p) - disc.margin);
  for (const HalfPlane& side : sides) slack = std::min(slack, side.depthOf(p) - side.margin);
  return slack;
}

Strain Pen::strainAt(Point p, double claim) const {
  constexpr double kNearly = 0.1;
  Strain strain;
  const auto press = [&](double overlap, Point direction) {
    if (overlap > -kNearly) ++strain.contacts;
    if (overlap <= 0 || direction == Point()) return;
    strain.push = along(strain.push, direction, overlap / norm(direction));
    strain.load += overlap;
  };
  for (const Disc& disc : discs)
    press(claim + disc.margin - disc.depthOf(p), minus(disc.centre, p));
  for (const HalfPlane& side : sides) press(claim + side.margin - side.depthOf(p), side.normal);
  return strain;
}

Point Pen::roomiestFrom(Point start, const std::function<bool(Point)>& isOpen) const {
  constexpr double kLeastStep = 0.004;
  constexpr int kMostSteps = 40;
  Point best = start;
  double slack = slackAt(best);
  double step = std::max(1.0, slack);
  std::vector<double> angles;
  for (int i = 0; i < kMostSteps && step > kLeastStep; ++i) {
    angles.clear();
    const double tight = slack + step / 4;
    for (const Disc& disc : discs) {
      if (disc.depthOf(best) - disc.margin > tight) continue;
      angles.push_back(std::atan2(disc.centre.y - best.y, disc.centre.x - best.x));
    }
    for (const HalfPlane& side : sides) {
      if (side.depthOf(best) - side.margin <= tight)
        angles.push_back(std::atan2(side.normal.y, side.normal.x));
    }
    const std::optional<Point> direction = uphill(angles);
    const Point goal = along(best, direction.value_or(Point()), step);
    // Closed cells have straight sides, along which it may still slide.
    bool hasGained = false;
    for (const Point next : {goal, Point{goal.x, best.y}, Point{best.x, goal.y}}) {
      const double found = direction ? slackAt(next) : slack;
      hasGained = found > slack + 1e-6 && isOpen(next);
      if (!hasGained) continue;
      best = next;
      slack = found;
      break;
    }
    if (!hasGained) step /= 2;
  }
  return best;
}

Ring Pen::outlineAbout(Point inside) const {
  constexpr int kRays = 360;
  Ring ring;
  for (int i = 0; i < kRays; ++i) {
    const Point direction = polar(1, 2 * pi * i / kRays);
    double length = kInfinity;
    for (const Disc& disc : discs) {
      const Point offset = minus(disc.centre, inside);
      const double radius = std::max(disc.radius, norm(offset)) + kYield;
      const double aside = cross(direction, offset);
      length =
          std::min(length, dot(direction, offset) + std::sqrt(radius * radius - aside * aside));
    }
    ring.push_back(along({}, direction, length));
  }
  // About the origin, so that the smallest keeps its shape.
  for (const HalfPlane& side : sides)
    ring = clipped(ring, {side.normal, -std::max(0.0, side.depthOf(inside)) - kYield});
  const double room = -signedDistance({}, Polygon{{ring}});
  ring = thinned(ring, std::min(1e-4, room / 10));
  for (Point& vertex : ring) vertex = plus(vertex, inside);
  return ring;
}

std::string Pen::pinsAt(Point p) const {
  constexpr double kAsTight = 0.05;
  const double tight = slackAt(p) + kAsTight;
  std::set<std::string> names;
  for (const Disc& disc : discs) {
    if (disc.depthOf(p) - disc.margin <= tight) names.insert(nameOf(disc.pin));
  }
  for (const HalfPlane& side : sides) {
    if (side.depthOf(p) - side.margin <= tight) names.insert(nameOf(side.pin));
  }
  names.erase("");
  return join(Words(names.begin(), names.end()));
}

}  // namespace stationlayout::engine
