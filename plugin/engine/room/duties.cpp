#include "engine/room/duties.h"

#include <algorithm>

#include "engine/room/pen.h"

namespace stationlayout::engine {
namespace {

Duty hullOf(Duty points) {
  if (points.size() < 3) return points;
  std::ranges::sort(points, {}, [](Point p) { return std::pair(p.x, p.y); });
  Duty hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Point p : points) {
      while (hull.size() >= start + 2 &&
             cross(minus(hull.back(), hull.end()[-2]), minus(p, hull.back())) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

/// Each point goes to the discs in which it lies deepest, by its power: the squared distance less
/// the squared radius. Two discs' powers are equal along a straight line.
Duty dutyOfDisc(std::span<const Zone> zones, std::size_t own, std::span<const std::size_t> others,
                NearGround& required, int redundancy) {
  const Zone& disc = zones[own];
  // About the disc's centre. Each piece counts the discs that it lies deeper in.
  std::vector<std::pair<Ring, int>> pieces = {{Box::around({}, disc.radius + 1).ring(), 0}};
  for (const std::size_t index : others) {
    const Zone& other = zones[index];
    const Point offset = minus(other.centre, disc.centre);
    const double limit =
        (dot(offset, offset) + disc.radius * disc.radius - other.radius * other.radius) / 2;
    // Of two that coincide, each takes the ground.
    if (offset == Point() && limit >= 0) continue;
    const HalfPlane ownSide{{-offset.x, -offset.y}, -limit};
    const auto staysWhole = [&](const auto& piece) {
      return std::ranges::all_of(piece.first, [&](Point p) { return ownSide.depthOf(p) > 0; });
    };
    if (std::ranges::all_of(pieces, staysWhole)) continue;
    std::vector<std::pair<Ring, int>> cut;
    for (const auto& [ring, rivals] : pieces) {
      cut.emplace_back(clipped(ring, ownSide), rivals);
      if (rivals + 1 < redundancy) cut.emplace_back(clipped(ring, {offset, limit}), rivals + 1);
    }
    std::erase_if(cut, [](const auto& piece) { return piece.first.size() < 3; });
    pieces = std::move(cut);
  }
  Duty corners;
  for (auto& [ring, rivals] : pieces) {
    if (signedArea(ring) < 1e-9) continue;
    for (Point& vertex : ring) vertex = plus(vertex, disc.centre);
    required.addCornersIn(ring, corners);
  }
  return hullOf(std::move(corners));
}

/// The box around the required ground in `boxes[own]` that too few of the others hold.
Box neededOf(std::span<const Box> boxes, std::size_t own, std::span<const std::size_t> others,
             NearGround& required, int redundancy) {
  // Squares abut to within rounding.
  constexpr double kSeam = 1e-6;
  const Box& box = boxes[own];
  if (box.empty()) return {};
  const auto cutsAlong = [&](double Point::* axis) {
    std::vector<double> cuts = {box.low.*axis, box.high.*axis};
    for (const std::size_t other : others) {
      for (const double cut : {boxes[other].low.*axis, boxes[other].high.*axis}) {
        if (cut > box.low.*axis && cut < box.high.*axis) cuts.push_back(cut);
      }
    }
    std::ranges::sort(cuts);
    return cuts;
  };
  const std::vector<double> xs = cutsAlong(&Point::x);
  const std::vector<double> ys = cutsAlong(&Point::y);
  Box needed;
  for (std::size_t row = 1; row < ys.size(); ++row) {
    for (std::size_t column = 1; column < xs.size(); ++column) {
      const Box cell = Box{{xs[column - 1], ys[row - 1]}, {xs[column], ys[row]}}.grown(-kSeam);
      if (cell.size().x <= 0 || cell.size().y <= 0 || needed.holds(cell)) continue;
      const auto holdsIt = [&](std::size_t other) { return boxes[other].holds(cell); };
      if (std::ranges::count_if(others, holdsIt) >= redundancy) continue;
      Duty corners;
      required.addCornersIn(cell.ring(), corners);
      for (const Point corner : corners) needed.add(Box::around(corner, kSeam));
    }
  }
  return needed;
}

/// Each square in turn gives up a part of what the others hold too, so that they share what is
/// spare.
std::vector<Duty> dutiesOfSquares(std::span<const Zone> zones, const std::vector<bool>& wanted,
                                  std::span<const std::vector<std::size_t>> neighbours,
                                  std::span<NearGround> required, int redundancy,
                                  const Tasks& tasks) {
  std::vector<Box> boxes(zones.size());
  std::ranges::transform(zones, boxes.begin(), &Zone::box);
  for (const double share : {0.2, 0.3, 0.5, 1.0}) {
    for (std::size_t i = 0; i < zones.size(); ++i) {
      tasks.checkpoint(i);
      if (!wanted[i]) continue;
      const Box needed = neededOf(boxes, i, neighbours[i], required[i], redundancy);
      boxes[i] = needed.empty() ? needed
                                : Box{Segment{boxes[i].low, needed.low}.at(share),
                                      Segment{boxes[i].high, needed.high}.at(share)};
    }
  }
  std::vector<Duty> duties(zones.size());
  for (std::size_t i = 0; i < zones.size(); ++i) {
    if (wanted[i] && !boxes[i].empty()) duties[i] = {boxes[i].low, boxes[i].high};
  }
  return duties;
}

}  // namespace

std::vector<Duty> dutiesOf(std::span<const Zone> zones, const std::vector<bool>& wanted,
                           std::span<const std::vector<std::size_t>> neighbours,
                           std::span<NearGround> required, int redundancy, const Tasks& tasks) {
  if (!zones.empty() && zones.front().shape == Shape::square)
    return dutiesOfSquares(zones, wanted, neighbours, required, redundancy, tasks);
  std::vector<Duty> duties(zones.size());
  tasks.forEach(zones.size(), 16, [&](std::size_t i) {
    if (wanted[i]) duties[i] = dutyOfDisc(zones, i, neighbours[i], required[i], redundancy);
  });
  return duties;
}

}  // namespace stationlayout::engine
