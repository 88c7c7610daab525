#include "engine/audit/siting.h"

#include <algorithm>
#include <functional>
#include <set>

#include "engine/audit/auditor.h"

namespace stationlayout::engine {

Siting::Siting(const Scene& scene, const Region& area, const Tasks& tasks)
    : scene_(scene),
      area_(area),
      footprints_(
          scene.site.footprints.size(),
          [&](std::size_t i) {
            const Footprint& footprint = scene.site.footprints[i];
            return boxOf(footprint.outline).grown(footprint.setback.value_or(0));
          },
          tasks),
      noGo_(
          scene.site.noGo.size(), [&](std::size_t i) { return boxOf(scene.site.noGo[i]); }, tasks) {
}

std::optional<double> Siting::clearanceOf(Point position) const {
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

double Siting::setbackFrom(const Footprint& footprint, const StationRecord& station) const {
  const double own = scene_.crs.mapSetback(station.setback);
  if (!footprint.setback) return own;
  return scene_.site.types.size() > 1 ? std::max(own, *footprint.setback) : *footprint.setback;
}

std::vector<Violation> Siting::setbackViolations(const StationRecord& station) const {
  const MetricCrs& crs = scene_.crs;
  std::vector<Violation> violations;
  const Box hazard = Box::around(station.position, crs.mapSetback(station.setback));
  for (const std::size_t i : footprints_.meeting(hazard)) {
    const Footprint& footprint = scene_.site.footprints[i];
    const double required = setbackFrom(footprint, station);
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

std::vector<Violation> Siting::groundViolations(Point position) const {
  std::vector<Violation> violations;
  const auto check = [&](Violation::Kind kind, double depth, std::optional<FeatureId> feature) {
    if (depth <= kTolerance) return;
    depth = scene_.crs.groundClearance(depth);
    violations.push_back({.kind = kind, .feature = feature, .distance = depth, .shortfall = depth});
  };
  if (!scene_.site.area.empty() && !area_.contains(position)) {
    check(Violation::Kind::outsideArea, area_.distanceToOutline(position), {});
  }
  for (const std::size_t i : noGo_.meeting({position, position})) {
    const double depth = -signedDistance(position, scene_.site.noGo[i]);
    if (i < scene_.noGoIds.size()) {
      check(Violation::Kind::noGo, depth, scene_.noGoIds[i]);
    } else {
      check(Violation::Kind::courtyard, depth, {});
    }
  }
  return violations;
}

void Siting::addViolations(const StationRecord& station, std::vector<Violation>& violations) const {
  const auto add = [&](const std::vector<Violation>& found) {
    for (Violation violation : found) {
      violation.station = station.number;
      violation.position = station.position;
      violation.tolerated = station.existing;
      violations.push_back(violation);
    }
  };
  add(setbackViolations(station));
  if (!station.existing) add(groundViolations(station.position));
}

}  // namespace stationlayout::engine
