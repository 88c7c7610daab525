#include "engine/audit/legality.h"

#include <algorithm>
#include <functional>
#include <set>

#include "engine/audit/auditor.h"

namespace stationlayout::engine {

Legality::Legality(const Scene& scene, const Region& area, const Tasks& tasks)
    : scene_(scene),
      allowed_(scene.site.allowed ? std::make_optional<Region>(*scene.site.allowed, tasks)
                                  : std::nullopt),
      standing_(allowed_ ? *allowed_ : area),
      footprints_(
          scene.site.footprints.size(),
          [&](std::size_t i) {
            const Footprint& footprint = scene.site.footprints[i];
            return boxOf(footprint.outline).grown(footprint.setback.value_or(0));
          },
          tasks),
      noGo_(
          scene.site.noGo.size(), [&](std::size_t i) { return boxOf(scene.site.noGo[i]); }, tasks),
      closures_(
          scene.site.closures.size(),
          [&](std::size_t i) {
            return boxOf(scene.site.closures[i].core).grown(scene.site.closures[i].radius);
          },
          tasks) {}

std::optional<double> Legality::clearanceOf(Point position) const {
  if (scene_.site.footprints.empty()) return std::nullopt;
  const auto distanceTo = [&](std::size_t i, Shape shape) {
    return std::max(0.0, signedDistance(position, scene_.site.footprints[i].outline, shape));
  };
  double least = kInfinity;
  footprints_.leastDistance(position, [&](std::size_t i) {
    least = std::min(least, distanceTo(i, hazardShapeOf(scene_.site)));
    return distanceTo(i, Shape::circle);
  });
  // The index measures straight lines; along the axes, another building may be nearer.
  if (hazardShapeOf(scene_.site) == Shape::square) {
    for (const std::size_t i : footprints_.meeting(Box::around(position, least))) {
      least = std::min(least, distanceTo(i, Shape::square));
    }
  }
  return scene_.crs.groundClearance(least);
}

double setbackFrom(const Footprint& footprint, const StationRecord& station, const Scene& scene) {
  const double own = scene.crs.mapSetback(station.setback);
  if (!footprint.setback) return own;
  return scene.site.types.size() > 1 ? std::max(own, *footprint.setback) : *footprint.setback;
}

std::vector<Violation> Legality::setbackViolations(const StationRecord& station) const {
  const MetricCrs& crs = scene_.crs;
  std::vector<Violation> violations;
  const double tolerance = crs.mapSetback(station.tolerance);
  const Box hazard = Box::around(station.position, crs.mapSetback(station.setback) + tolerance);
  for (const std::size_t i : footprints_.meeting(hazard)) {
    const Footprint& footprint = scene_.site.footprints[i];
    const double required = setbackFrom(footprint, station, scene_) + tolerance;
    const double found =
        signedDistance(station.position, footprint.outline, hazardShapeOf(scene_.site));
    if (found >= required - kTolerance) continue;
    violations.push_back({.kind = Violation::Kind::setback,
                          .feature = scene_.footprintIds[i],
                          .distance = crs.groundClearance(found),
                          .required = crs.groundClearance(required),
                          .shortfall = crs.groundClearance(required - found)});
  }
  // A building of several parts is named once, for its nearest.
  std::ranges::stable_sort(violations, std::greater(), &Violation::shortfall);
  std::set<FeatureId> named;
  std::erase_if(violations, [&](const Violation& v) { return !named.insert(*v.feature).second; });
  return violations;
}

std::vector<Violation> Legality::groundViolations(const StationRecord& station) const {
  using enum Violation::Kind;
  const Site& site = scene_.site;
  const Point position = station.position;
  const double tolerance = scene_.crs.mapSetback(station.tolerance);
  std::vector<Violation> violations;
  const auto check = [&](Violation::Kind kind, double depth, std::optional<FeatureId> feature) {
    if (depth + tolerance <= kTolerance) return;
    violations.push_back({.kind = kind,
                          .feature = feature,
                          .distance = scene_.crs.groundClearance(depth),
                          .required = station.tolerance,
                          .shortfall = scene_.crs.groundClearance(depth + tolerance)});
  };
  const bool isInside = standing_.edges().empty() || standing_.contains(position);
  if (!standing_.edges().empty() && (!isInside || tolerance > 0)) {
    check(allowed_ ? notAllowed : outsideArea,
          (isInside ? -1 : 1) * standing_.distanceToOutline(position), {});
  }
  const Box near = Box::around(position, tolerance);
  for (const std::size_t i : noGo_.meeting(near)) {
    const bool isNoGo = i < scene_.noGoIds.size();
    check(isNoGo ? noGo : courtyard, -signedDistance(position, site.noGo[i]),
          isNoGo ? std::optional(scene_.noGoIds[i]) : std::nullopt);
  }
  // At a crossing it is on several roads, and the deepest stands for all.
  std::optional<std::pair<double, FeatureId>> deepest;
  for (const std::size_t i : closures_.meeting(near)) {
    if (i >= scene_.roadIds.size()) continue;
    const auto& [core, radius] = site.closures[i];
    const double depth = radius - distance(position, edgeOf(core.rings.front(), 0));
    if (!deepest || depth > deepest->first) deepest = {depth, scene_.roadIds[i]};
  }
  if (deepest) check(road, deepest->first, deepest->second);
  return violations;
}

void Legality::addViolations(const StationRecord& station,
                             std::vector<Violation>& violations) const {
  const auto add = [&](const std::vector<Violation>& found) {
    for (Violation violation : found) {
      violation.station = station.number;
      violation.position = station.position;
      violation.tolerated = station.existing;
      violation.tolerance = station.tolerance;
      violations.push_back(violation);
    }
  };
  add(setbackViolations(station));
  if (!station.wasThere()) add(groundViolations(station));
}

}  // namespace stationlayout::engine
