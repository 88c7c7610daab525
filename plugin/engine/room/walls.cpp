#include "engine/room/walls.h"

#include <algorithm>

namespace stationlayout::engine {
namespace {

/// How far a zone of radius 1 reaches in a direction.
double reachOf(Shape shape, Point direction) {
  return shape == Shape::circle ? 1 : std::abs(direction.x) + std::abs(direction.y);
}

HalfPlane touching(const Wall& wall, Point normal, double tolerance) {
  const double reach = reachOf(wall.shape, normal);
  const double core = std::max(dot(normal, wall.segment.from), dot(normal, wall.segment.to));
  return {normal, core + wall.growth * reach, tolerance * reach, wall.pin};
}

Point unit(Point vector) { return {vector.x / norm(vector), vector.y / norm(vector)}; }

/// The direction in which the station is farthest from the wall.
HalfPlane parting(const Wall& wall, Point station, double tolerance) {
  const auto [from, to] = wall.segment;
  const Point run = minus(to, from);
  const Point left = from == to ? Point{0, 1} : unit({-run.y, run.x});
  const Point right{-left.x, -left.y};
  const double share = from == to ? 0 : dot(minus(station, from), run) / dot(run, run);
  const Point away = minus(station, wall.segment.at(std::clamp(share, 0.0, 1.0)));
  if (norm(away) < 1e-6) {
    const Point probe{station.x + 1e-4 * left.x, station.y + 1e-4 * left.y};
    const bool isLeftClosed = wall.polygon && signedDistance(probe, *wall.polygon) < 0;
    return touching(wall, isLeftClosed ? right : left, tolerance);
  }
  const Point across = dot(away, left) > 0 ? left : right;
  HalfPlane best = touching(wall, share > 0 && share < 1 ? across : unit(away), tolerance);
  if (wall.shape == Shape::circle) return best;
  for (const Point normal : {across, Point{1, 0}, Point{-1, 0}, Point{0, 1}, Point{0, -1}}) {
    const HalfPlane side = touching(wall, normal, tolerance);
    if (side.depthOf(station) - side.margin > best.depthOf(station) - best.margin) best = side;
  }
  return best;
}

bool meets(const Wall& wall, const Box& box) {
  return boxOf(wall.segment).grown(wall.growth).meets(box);
}

std::vector<Wall> wallsMeeting(const Box& near, const StationRecord& station,
                               const Legality& legality, const Scene& scene) {
  using enum Pin::Kind;
  const Site& site = scene.site;
  std::vector<Wall> walls;
  const auto add = [&](const Wall& wall) {
    if (meets(wall, near)) walls.push_back(wall);
  };
  const auto addOutline = [&](const Polygon& polygon, double growth, Shape shape, Pin pin) {
    for (const Ring& ring : polygon.rings) {
      for (std::size_t i = 0; i < ring.size(); ++i)
        add({edgeOf(ring, i), growth, shape, pin, &polygon});
    }
  };
  const Box hazard = near.grown(scene.crs.mapSetback(station.setback));
  for (const std::size_t i : legality.footprintsMeeting(hazard)) {
    addOutline(site.footprints[i].outline, setbackFrom(site.footprints[i], station, scene),
               hazardShapeOf(site), {building, scene.footprintIds[i]});
  }
  for (const std::size_t i : legality.noGoMeeting(near))
    addOutline(site.noGo[i], 0, Shape::circle, {noGo});
  for (const std::size_t i : legality.closuresMeeting(near)) {
    const Pin pin = i < scene.roadIds.size() ? Pin{road, scene.roadIds[i]} : Pin{refusedSite};
    add({edgeOf(site.closures[i].core.rings.front(), 0), site.closures[i].radius, Shape::circle,
         pin});
  }
  const Region& standing = legality.standingGround();
  for (const std::size_t i : standing.edgesMeeting(near))
    add({standing.edges()[i].segment, 0, Shape::circle, {edge}});
  return walls;
}

}  // namespace

std::vector<HalfPlane> Walls::sidesAround(const StationRecord& station, double horizon,
                                          const Legality& legality, const Scene& scene) {
  const Point at = station.position;
  const double tolerance = scene.crs.mapSetback(station.tolerance);
  const Box near = Box::around(at, horizon);
  if (!listedFor_.holds(near)) {
    listedFor_ = near.grown(kListingMargin);
    listed_ = wallsMeeting(listedFor_, station, legality, scene);
  }
  std::vector<std::pair<Wall, HalfPlane>> found;
  for (const Wall& wall : listed_) {
    if (!meets(wall, near)) continue;
    const HalfPlane side = parting(wall, at, tolerance);
    if (side.depthOf(at) < horizon) found.emplace_back(wall, side);
  }

  // A wall that lies wholly behind a nearer one's half-plane would only cut off open ground.
  std::ranges::stable_sort(found, {}, [&](const auto& each) { return each.second.depthOf(at); });
  std::vector<HalfPlane> sides;
  for (const auto& each : found) {
    const auto hides = [&](const HalfPlane& side) {
      const HalfPlane own = touching(each.first, side.normal, tolerance);
      return own.offset + std::max(0.0, own.margin - side.margin) <= side.offset + 1e-8;
    };
    if (std::ranges::none_of(sides, hides)) sides.push_back(each.second);
  }
  return sides;
}

}  // namespace stationlayout::engine
