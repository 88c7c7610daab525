#include "engine/lines/route_keep_out.h"

#include <algorithm>
#include <cmath>

namespace stationlayout::engine {
namespace {

constexpr double kPerMetre = 1e6;
constexpr double kNoise = 0.1;
/// Metres by which a route may cut a setback and still be taken to run along its edge.
constexpr double kGraze = 5e-8;
/// Metres by which a stretch is carried past the end of its leg, to hold the vertex there.
constexpr double kOverhang = 2e-6;

/// An open stretch of the x axis, empty until something is added.
struct Stretch {
  double from = kInfinity;
  double to = -kInfinity;

  void add(double x) { *this = {std::min(from, x), std::max(to, x)}; }
};

/// The polygon's edges, turned and moved so that the leg runs along the x axis from 0. Those that
/// keep more than `reach` away from the axis are left out.
std::vector<Segment> edgesNear(const Leg& leg, const Polygon& polygon, double reach) {
  const Point step = minus(leg.segment.to, leg.segment.from);
  const Point direction{step.x / leg.length, step.y / leg.length};
  const auto turned = [&](Point p) {
    const Point offset = minus(p, leg.segment.from);
    return Point{dot(direction, offset), cross(direction, offset)};
  };
  std::vector<Segment> edges;
  for (const Ring& ring : polygon.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Segment edge = edgeOf(ring, i);
      const Point a = turned(edge.from);
      const Point b = turned(edge.to);
      if (std::min(a.y, b.y) <= reach && std::max(a.y, b.y) >= -reach) edges.push_back({a, b});
    }
  }
  return edges;
}

bool crosses(const Segment& edge, double y) { return (edge.from.y > y) != (edge.to.y > y); }
double crossingOf(const Segment& edge, double y) {
  return edge.at((y - edge.from.y) / (edge.to.y - edge.from.y)).x;
}

/// The ground within `radius` of an edge is convex: two discs, and a band between them.
Stretch nearEdge(const Segment& edge, double radius) {
  Stretch near;
  for (const Point end : {edge.from, edge.to}) {
    if (std::abs(end.y) >= radius) continue;
    const double halfChord = std::sqrt((radius - end.y) * (radius + end.y));
    near.add(end.x - halfChord);
    near.add(end.x + halfChord);
  }
  const Point step = minus(edge.to, edge.from);
  if (step == Point{}) return near;
  for (const double side : {-radius / norm(step), radius / norm(step)}) {
    const Point shift{-step.y * side, step.x * side};
    const Segment border{plus(edge.from, shift), plus(edge.to, shift)};
    if (crosses(border, 0)) near.add(crossingOf(border, 0));
  }
  return near;
}

std::vector<Stretch> insideAt(const std::vector<Segment>& edges, double y) {
  std::vector<double> crossings;
  for (const Segment& edge : edges) {
    if (crosses(edge, y)) crossings.push_back(crossingOf(edge, y));
  }
  std::ranges::sort(crossings);
  std::vector<Stretch> inside;
  for (std::size_t i = 1; i < crossings.size(); i += 2) {
    inside.push_back({crossings[i - 1], crossings[i]});
  }
  return inside;
}

/// A route along a wall has the polygon on one side only, and is not inside it.
std::vector<Stretch> insideOnBothSides(const std::vector<Segment>& edges) {
  const std::vector<Stretch> left = insideAt(edges, kGraze);
  const std::vector<Stretch> right = insideAt(edges, -kGraze);
  std::vector<Stretch> both;
  for (auto a = left.begin(), b = right.begin(); a != left.end() && b != right.end();) {
    both.push_back({std::max(a->from, b->from), std::min(a->to, b->to)});
    ++(a->to < b->to ? a : b);
  }
  return both;
}

void addKeepOut(const Leg& leg, const Polygon& polygon, double setback,
                std::vector<Interval>& keepOut) {
  const std::vector<Segment> edges = edgesNear(leg, polygon, setback + kGraze);
  std::vector<Stretch> stretches = insideOnBothSides(edges);
  if (setback > kGraze) {
    for (const Segment& edge : edges) stretches.push_back(nearEdge(edge, setback - kGraze));
  }
  for (const auto [from, to] : stretches) {
    if (from >= to || to <= 0 || from >= leg.length) continue;
    keepOut.push_back({micrometresDown(leg.offset + std::max(from, -kOverhang)),
                       micrometresUp(leg.offset + std::min(to, leg.length + kOverhang))});
  }
}

/// Asks piece by piece: the box of a long slanting leg would hold half a town.
std::vector<std::size_t> boxesAlong(const Leg& leg, const BoxIndex& index) {
  constexpr double kPieceLength = 100;
  const auto pieces = static_cast<int>(std::ceil(leg.length / kPieceLength));
  std::vector<std::size_t> found;
  for (int i = 0; i < pieces; ++i) {
    const Segment piece{leg.segment.at(1.0 * i / pieces), leg.segment.at((i + 1.0) / pieces)};
    const std::vector<std::size_t> near = index.meeting(boxOf(piece));
    found.insert(found.end(), near.begin(), near.end());
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace

Length micrometresDown(double metres) {
  return static_cast<Length>(std::floor(metres * kPerMetre + kNoise));
}
Length micrometresUp(double metres) { return -micrometresDown(-metres); }
double metresOf(Length micrometres) { return static_cast<double>(micrometres) / kPerMetre; }

RouteKeepOut::RouteKeepOut(const Site& site, const Tasks& tasks)
    : obstacles_(obstaclesOf(site)),
      index_(
          obstacles_.size(),
          [this](std::size_t i) {
            return boxOf(*obstacles_[i].outline).grown(obstacles_[i].setback);
          },
          tasks) {}

std::vector<RouteKeepOut::Obstacle> RouteKeepOut::obstaclesOf(const Site& site) {
  std::vector<Obstacle> obstacles;
  obstacles.reserve(site.footprints.size() + site.noGo.size());
  for (const Footprint& footprint : site.footprints) {
    obstacles.push_back(
        {&footprint.outline, footprint.setback.value_or(site.types[0].setback) + site.tolerance});
  }
  for (const Polygon& ground : site.noGo) obstacles.push_back({&ground, site.tolerance});
  return obstacles;
}

std::vector<Interval> RouteKeepOut::along(const Route& route, const Tasks& tasks) const {
  std::vector<Interval> keepOut;
  for (const Leg& leg : route.legs) {
    tasks.checkpoint();
    const std::vector<std::size_t> near = boxesAlong(leg, index_);
    for (std::size_t i = 0; i < near.size(); ++i) {
      tasks.checkpoint(i + 1);
      addKeepOut(leg, *obstacles_[near[i]].outline, obstacles_[near[i]].setback, keepOut);
    }
  }
  return keepOut;
}

}  // namespace stationlayout::engine
