#include "engine/audit/shares.h"

#include <algorithm>
#include <queue>
#include <utility>

#include "engine/audit/auditor.h"
#include "engine/audit/patches.h"
#include "engine/geometry/box_index.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

std::vector<Demand> areaAsDemand(const Site& site) {
  std::vector<Demand> parts;
  parts.reserve(site.area.size());
  for (const Polygon& part : site.area) parts.push_back({part, areaOf(part)});
  return parts;
}

/// Builds zones one by one, and measures each against those built before it. Only the ground about
/// the zone is measured, so the cost does not grow with the site.
class Building {
 public:
  Building(std::span<const Demand> demand, std::span<const Zone> zones, int required,
           const Tasks& tasks)
      : demand_(demand),
        zones_(zones),
        required_(required),
        tasks_(tasks),
        demandIndex_(
            demand.size(), [&](std::size_t i) { return boxOf(demand[i].place); }, tasks),
        zoneIndex_(
            zones.size(), [this](std::size_t i) { return windowOf(i); }, tasks),
        isBuilt_(zones.size()) {}

  /// The weight that the zone would cover if it counted `times`.
  double gainOf(std::size_t zone, int times) const {
    std::vector<Zone> before;
    for (const std::size_t i : zoneIndex_.meeting(windowOf(zone))) {
      if (isBuilt_[i]) before.push_back(zones_[i]);
    }
    std::vector<Zone> after = before;
    after.resize(before.size() + times, zones_[zone]);
    for (int copy = 1; copy < times; ++copy) after.rbegin()[copy].group = zones_.size() + copy;

    double gain = 0;
    const auto measure = [&](const Polygon& place, double weight) {
      const double covered = coveredShareOf(place, before, required_, tasks_);
      if (covered < 1) gain += weight * (coveredShareOf(place, after, required_, tasks_) - covered);
    };
    const Box window = windowOf(zone);
    for (const std::size_t i : demandIndex_.meeting(window)) {
      const auto& [place, weight] = demand_[i];
      if (window.holds(boxOf(place))) {
        measure(place, weight);
        continue;
      }
      const geos::Geometry within = geos::intersection(geos::from(place), geos::from(window));
      for (const Polygon& part : geos::polygonsIn(within)) {
        measure(part, weight * areaOf(part) / areaOf(place));
      }
    }
    return std::max(0.0, gain);
  }

  /// Returns the weight that it adds.
  double build(std::size_t zone) {
    tasks_.checkpoint();
    const double gain = gainOf(zone, 1);
    isBuilt_[zone] = true;
    return gain;
  }

 private:
  Box windowOf(std::size_t zone) const { return zones_[zone].box().grown(0.01); }

  std::span<const Demand> demand_;
  std::span<const Zone> zones_;
  int required_;
  const Tasks& tasks_;
  BoxIndex demandIndex_;
  BoxIndex zoneIndex_;
  std::vector<bool> isBuilt_;
};

}  // namespace

double coveredShareOf(const Polygon& place, std::span<const Zone> zones, int required,
                      const Tasks& tasks) {
  const Box box = boxOf(place);
  const Ring corners = box.ring();
  std::vector<Zone> near;
  std::vector<std::size_t> holdingAll;
  for (Zone zone : zones) {
    if (distance(box, {zone.centre, zone.centre}, zone.shape) >= zone.radius + kTolerance) continue;
    near.push_back(zone);
    zone.radius += kTolerance;
    if (std::ranges::count(holdingAll, zone.group) == 0 &&
        std::ranges::all_of(corners, [&](Point p) { return zone.holds(p); })) {
      holdingAll.push_back(zone.group);
    }
    if (std::ssize(holdingAll) >= required) return 1;
  }
  if (std::ssize(near) < required || areaOf(place) <= 0) return 0;
  const Region region({&place, 1}, tasks);
  const double missed = areaAt(region, near, kTolerance, {0, required - 1}, tasks);
  return std::clamp(1 - missed / region.area(), 0.0, 1.0);
}

std::vector<ShareAtCount> sharesWhileBuilding(const Site& site, std::span<const Demand> given,
                                              std::span<const StationRecord> stations,
                                              std::span<const Zone> zones, const Tasks& tasks) {
  const std::vector<Demand> area = given.empty() ? areaAsDemand(site) : std::vector<Demand>();
  const std::span<const Demand> demand = given.empty() ? area : given;
  double total = 0;
  for (const Demand& part : demand) total += part.weight;
  if (total <= 0) return {};

  Building building(demand, zones, site.redundancy, tasks);
  double covered = 0;
  // Gains only fall, so a stale one is an upper bound, and only the top of the queue is renewed.
  std::priority_queue<std::pair<double, std::size_t>> byGain;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (stations[i].existing) {
      covered += building.build(i);
    } else {
      byGain.emplace(kInfinity, i);
    }
  }
  std::vector<ShareAtCount> shares = {{0, covered / total}};
  while (!byGain.empty()) {
    tasks.checkpoint();
    const std::size_t station = byGain.top().second;
    byGain.pop();
    // Under a redundancy the first stations cover nothing, so they are ranked by what they reach.
    const double gain = building.gainOf(station, site.redundancy);
    if (!byGain.empty() && gain < byGain.top().first - 1e-9 * total) {
      byGain.emplace(gain, station);
      continue;
    }
    covered += building.build(station);
    shares.push_back({static_cast<int>(shares.size()), std::min(1.0, covered / total)});
  }
  return shares;
}

}  // namespace stationlayout::engine
