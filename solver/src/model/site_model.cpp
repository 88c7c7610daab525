#include "model/site_model.h"

#include <utility>

namespace stationlayout {
namespace {

std::vector<Reach> distinctExisting(const Site& site) {
  std::vector<Reach> reaches;
  Buckets taken(boundsOf(site.area), shortestRange(site));
  for (const ExistingStation& station : site.existing) {
    bool distinct = true;
    if (site.redundancy > 1) {
      taken.forEachIn(Box::around(station.position, site.separation), [&](int, Point other) {
        distinct = distinct && length(other - station.position) >= site.separation;
      });
    }
    if (!distinct) continue;
    taken.insert(station.position, 0);
    reaches.push_back({station.position, station.range});
  }
  return reaches;
}

}  // namespace

std::vector<Reach> reachesOfExisting(const Site& site) {
  std::vector<Reach> reaches;
  reaches.reserve(site.existing.size());
  for (const auto& station : site.existing) reaches.push_back({station.position, station.range});
  return reaches;
}

FixedStations::FixedStations(std::vector<Reach> reaches, const Box& bounds, double usualRange)
    : reaches_(std::move(reaches)), usualRange_(usualRange), usual_(bounds, 2 * usualRange) {
  for (std::size_t i = 0; i < reaches_.size(); ++i) {
    if (reaches_[i].range <= usualRange) {
      usual_.insert(reaches_[i].centre, static_cast<int>(i));
    } else {
      farReaching_.push_back(reaches_[i]);
    }
  }
}

void FixedStations::appendNear(const Box& box, std::vector<Reach>& found) const {
  if (reaches_.empty()) return;
  const auto consider = [&](const Reach& reach) {
    if (box.grown(reach.range + kTolerance).contains(reach.centre)) found.push_back(reach);
  };
  usual_.forEachIn(box.grown(usualRange_ + kTolerance),
                   [&](int i, Point) { consider(reaches_[i]); });
  for (const Reach& reach : farReaching_) consider(reach);
}

int FixedStations::countReaching(const Coverage& coverage, Point point, double extra) const {
  std::vector<Reach> near;
  appendNear(Box::around(point, extra), near);
  return static_cast<int>(std::ranges::count_if(near, [&](const Reach& reach) {
    return coverage.holds({reach.centre, reach.range + extra}, point);
  }));
}

bool FixedStations::hasCentreWithin(double distance, Point point) const {
  bool found = false;
  usual_.forEachIn(Box::around(point, distance),
                   [&](int, Point centre) { found = found || length(centre - point) < distance; });
  return found;
}

SiteModel::SiteModel(const Site& site, const Coverage& coverage, const SiteRaster& raster)
    : site(site),
      coverage(coverage),
      raster(raster),
      area(site.area, shortestRange(site)),
      existing(distinctExisting(site), area.bounds(), 2 * longestRange(site)) {
  positions.reserve(site.types.size());
  for (std::size_t type = 0; type < site.types.size(); ++type) {
    positions.emplace_back(site, coverage.metric(), raster, type);
    typesByCost.push_back(type);
  }
  std::ranges::stable_sort(typesByCost, {}, [&](std::size_t type) {
    return site.types[type].cost / (site.types[type].range * site.types[type].range);
  });
}

SiteModel SiteModel::forDemand(TiledArea demand) const {
  SiteModel model = *this;
  model.area = std::move(demand);
  model.isForDemand = true;
  return model;
}

bool SiteModel::canReach(Point point) const {
  for (const std::size_t type : typesByCost) {
    if (positions[type].anyWithin(point, site.types[type].range + kTolerance / 8)) return true;
  }
  return existing.countReaching(coverage, point, kTolerance / 8) > 0;
}

double SiteModel::reserve(double range) const {
  if (site.candidates) return 0;
  return std::min(coverage.traits().reserve * range, raster.grid.cellSize / 2);
}

}  // namespace stationlayout
