#include "model/candidates.h"

#include <optional>

#include "geometry/buckets.h"
#include "geometry/tiled_area.h"

namespace stationlayout {
namespace {

bool blocks(const Outline& obstacle, double growth, Shape shape, Point point) {
  if (growth <= kTolerance) return obstacle.encloses(point) && !obstacle.passesThrough(point);
  return obstacle.encloses(point) || std::ranges::any_of(obstacle.edges(), [&](const Segment& e) {
           return passesWithin(e, point, growth - kTolerance, shape);
         });
}

}  // namespace

std::vector<std::size_t> legalCandidates(const Site& site, std::span<const GrownPolygon> obstacles,
                                         std::span<const GrownPolygon> closures, Watch& watch) {
  const std::vector<Point>& candidates = *site.candidates;
  if (standingGroundOf(site).empty()) return {};
  const Outline area(standingGroundOf(site));
  Buckets inArea(area.bounds(), site.types.front().range / 2);
  std::vector<bool> legal(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    legal[i] = area.encloses(candidates[i]) || area.passesThrough(candidates[i]);
    if (legal[i]) inArea.insert(candidates[i], static_cast<int>(i));
  }

  const auto closeBy = [&](const GrownPolygon& obstacle, Shape shape) {
    std::optional<Outline> outline;
    inArea.forEachIn(boundsOf(*obstacle.polygon).grown(obstacle.growth), [&](int i, Point point) {
      if (!legal[i]) return;
      watch.throwIfCancelled();
      if (!outline) outline.emplace(std::span(obstacle.polygon, 1));
      legal[i] = !blocks(*outline, obstacle.growth, shape, point);
    });
  };
  for (const GrownPolygon& obstacle : obstacles) closeBy(obstacle, hazardShapeOf(site));
  for (const GrownPolygon& closure : closures) closeBy(closure, Shape::circle);
  for (std::size_t i = 0; site.tolerance > 0 && i < area.edges().size(); ++i) {
    const Polygon edge{{{area.edges()[i].from, area.edges()[i].to}}};
    closeBy({&edge, site.tolerance}, hazardShapeOf(site));
  }

  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < legal.size(); ++i) {
    if (legal[i]) indices.push_back(i);
  }
  return indices;
}

}  // namespace stationlayout
