#include "grid/supply.h"

#include <utility>

namespace stationlayout {
namespace {

std::vector<Zone> distinctExisting(const Site& site) {
  std::vector<Zone> zones;
  Buckets taken(boundsOf(site.area), shortestRange(site));
  for (const ExistingStation& station : site.existing) {
    bool distinct = true;
    if (site.redundancy > 1) {
      taken.forEachIn(Box::around(station.position, site.separation), [&](int, Point other) {
        distinct = distinct && length(Shape::circle, other - station.position) >= site.separation;
      });
    }
    if (!distinct) continue;
    taken.insert(station.position, 0);
    zones.push_back({station.position, station.range});
  }
  return zones;
}

}  // namespace

double shortestRange(const Site& site) {
  return std::ranges::min(site.types, {}, &StationType::range).range;
}

double longestRange(const Site& site) {
  return std::ranges::max(site.types, {}, &StationType::range).range;
}

FixedZones::FixedZones(std::vector<Zone> zones, const Box& bounds, double usualRange)
    : zones_(std::move(zones)), usualRange_(usualRange), usual_(bounds, 2 * usualRange) {
  for (std::size_t i = 0; i < zones_.size(); ++i) {
    if (zones_[i].range <= usualRange) {
      usual_.insert(zones_[i].centre, static_cast<int>(i));
    } else {
      farReaching_.push_back(zones_[i]);
    }
  }
}

void FixedZones::appendNear(const Box& box, std::vector<Zone>& found) const {
  if (zones_.empty()) return;
  const auto consider = [&](const Zone& zone) {
    if (box.grown(zone.range + kTolerance).contains(zone.centre)) found.push_back(zone);
  };
  usual_.forEachIn(box.grown(usualRange_ + kTolerance), [&](int i, Point) { consider(zones_[i]); });
  for (const Zone& zone : farReaching_) consider(zone);
}

int FixedZones::countReaching(Shape shape, Point point, double swell) const {
  std::vector<Zone> near;
  appendNear(Box::around(point, swell), near);
  return static_cast<int>(std::ranges::count_if(near, [&](const Zone& zone) {
    return length(shape, zone.centre - point) <= zone.range + swell;
  }));
}

bool FixedZones::hasCentreWithin(double distance, Point point) const {
  bool found = false;
  usual_.forEachIn(Box::around(point, distance), [&](int, Point centre) {
    found = found || length(Shape::circle, centre - point) < distance;
  });
  return found;
}

Supply::Supply(const Site& site, const Terrain& terrain)
    : site(site),
      terrain(terrain),
      ground(site.area, shortestRange(site)),
      existing(distinctExisting(site), ground.bounds(), 2 * longestRange(site)) {
  positions.reserve(site.types.size());
  for (std::size_t type = 0; type < site.types.size(); ++type) {
    positions.emplace_back(site, terrain, type);
  }
}

double Supply::reserve(double range) const {
  if (site.shape == Shape::square || site.candidates) return 0;
  return std::min(0.002 * range, terrain.grid.cellSize / 2);
}

}  // namespace stationlayout
