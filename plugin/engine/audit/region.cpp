#include "engine/audit/region.h"

#include <algorithm>

namespace stationlayout::engine {
namespace {

void addEdges(Ring ring, bool isHole, std::vector<Region::Edge>& edges) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.back() == ring.front()) ring.pop_back();
  if (ring.size() < 3) return;
  if ((signedArea(ring) < 0) != isHole) std::ranges::reverse(ring);
  const std::size_t first = edges.size();
  const std::size_t count = ring.size();
  for (std::size_t i = 0; i < count; ++i) {
    edges.push_back({edgeOf(ring, i), first + (i + count - 1) % count, first + (i + 1) % count});
  }
}

std::vector<Region::Edge> edgesOf(std::span<const Polygon> polygons) {
  std::vector<Region::Edge> edges;
  for (const Polygon& polygon : polygons) {
    for (std::size_t i = 0; i < polygon.rings.size(); ++i) addEdges(polygon.rings[i], i > 0, edges);
  }
  return edges;
}

}  // namespace

Region::Region(std::span<const Polygon> polygons, const Tasks& tasks)
    : edges_(edgesOf(polygons)),
      index_(edges_.size(), [this](std::size_t i) { return boxOf(edges_[i].segment); }, tasks) {
  for (const Polygon& polygon : polygons) {
    box_.add(boxOf(polygon));
    area_ += areaOf(polygon);
  }
}

bool Region::contains(Point p) const {
  if (!box_.holds({p, p})) return false;
  const auto crossed = [&](std::size_t i) { return crossesRay(edges_[i].segment, p); };
  return std::ranges::count_if(index_.meeting({p, {box_.high.x, p.y}}), crossed) % 2 == 1;
}

bool Region::reaches(Point p, double slack) const {
  const auto isNear = [&](std::size_t i) { return distance(p, edges_[i].segment) <= slack; };
  return contains(p) || std::ranges::any_of(index_.meeting(Box::around(p, slack)), isNear);
}

double Region::distanceToOutline(Point p) const {
  return index_.leastDistance(p, [&](std::size_t i) { return distance(p, edges_[i].segment); });
}

}  // namespace stationlayout::engine
