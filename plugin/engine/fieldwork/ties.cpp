#include "engine/fieldwork/ties.h"

#include <algorithm>

namespace stationlayout::engine {
namespace {

constexpr double kTapeLength = 50;
/// The sine of 30°. A wall that bends by less shows no corner, and arcs that cross at less fix no
/// point.
constexpr double kLeastSine = 0.5;

bool pointApart(Point a, Point b) { return std::abs(cross(a, b)) > kLeastSine * norm(a) * norm(b); }

}  // namespace

TieFinder::TieFinder(const std::vector<Footprint>& footprints)
    : footprints_(footprints),
      index_(footprints.size(), [&](std::size_t i) { return boxOf(footprints[i].outline); }, {}) {}

std::vector<Point> TieFinder::cornersFor(Point station) const {
  std::vector<Segment> walls;
  std::vector<Point> corners;
  for (const std::size_t index : index_.meeting(Box::around(station, kTapeLength))) {
    for (const Ring& ring : footprints_[index].outline.rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto [from, corner] = walls.emplace_back(edgeOf(ring, i));
        const Point next = ring[(i + 2) % ring.size()];
        if (distance(corner, station) <= kTapeLength &&
            pointApart(minus(corner, from), minus(next, corner)))
          corners.push_back(corner);
      }
    }
  }
  std::ranges::stable_sort(corners, {}, [&](Point corner) { return distance(corner, station); });

  std::vector<Point> chosen;
  for (const Point corner : corners) {
    const Segment tape{station, Segment{station, corner}.at(0.999)};
    const auto isApart = [&](Point other) {
      return pointApart(minus(other, station), minus(corner, station));
    };
    if (std::ranges::all_of(chosen, isApart) &&
        std::ranges::none_of(walls, [&](const Segment& wall) { return meet(wall, tape); })) {
      chosen.push_back(corner);
    }
    if (chosen.size() == 3) break;
  }
  return chosen;
}

}  // namespace stationlayout::engine
