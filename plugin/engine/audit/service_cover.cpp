#include "engine/audit/service_cover.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/geos.h"

namespace stationlayout::engine {

std::vector<std::span<const Polygon>> serviceAreasOf(std::span<const StationRecord> stations,
                                                     const Site& site) {
  std::vector<std::span<const Polygon>> areas;
  for (const StationRecord& station : stations) areas.push_back(serviceAreaOf(station, site));
  return areas;
}

std::shared_ptr<const Expanse> ReachableGround::of(const Site& site, const Survey& survey,
                                                   const Tasks& tasks) const {
  const std::lock_guard lock(mutex_);
  if (ground_ && unusable_ == survey.unusableCandidates) return ground_;
  std::vector<std::span<const Polygon>> areas(site.serviceAreas->begin(), site.serviceAreas->end());
  for (const std::size_t candidate : survey.unusableCandidates) areas[candidate] = {};
  ground_ = std::make_shared<Expanse>(areas, tasks);
  unusable_ = survey.unusableCandidates;
  return ground_;
}

ServiceCover::ServiceCover(const Scene& scene, std::span<const StationRecord> stations,
                           std::shared_ptr<const Expanse> reachable, const Tasks& tasks)
    : scene_(scene),
      tasks_(tasks),
      covered_(serviceAreasOf(stations, scene.site), tasks),
      reachable_(std::move(reachable)) {}

bool ServiceCover::isUnreachable(Point point) const {
  return reachable_ && !reachable_->holds(point, 0);
}

bool ServiceCover::isUnreachable(const Polygon& ground) const {
  return reachable_ && reachable_->inside(ground).empty();
}

std::vector<Gap> ServiceCover::gaps(Gap::Reason otherwise) const {
  const std::vector<Polygon>& area = scene_.site.area;
  std::vector<Gap> gaps = tasks_.collect<Gap>(area.size(), 1, [&](std::size_t i, auto& found) {
    for (Polygon& outline : covered_.outside(area[i])) found.push_back({std::move(outline)});
  });
  tasks_.forEach(gaps.size(), 4, [&](std::size_t i) {
    Gap& gap = gaps[i];
    gap.area = scene_.crs.groundArea(areaOf(gap.outline));
    gap.inside = geos::pointInside(geos::from(gap.outline));
    gap.reason = isUnreachable(gap.outline) ? Gap::Reason::unreachable : otherwise;
  });
  return gaps;
}

std::optional<bool> ServiceCover::isFeasible() const {
  if (!reachable_) return {};
  return std::ranges::all_of(
      scene_.site.area, [&](const Polygon& part) { return reachable_->outside(part).empty(); });
}

}  // namespace stationlayout::engine
