// What every part of the search shares, and none changes while others run.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/need.h"
#include "model/site_model.h"
#include "search/snapper.h"
#include "stationlayout/solve.h"

namespace stationlayout::search {

/// Metres. Stations nearer to each other than this would be one.
inline constexpr double kLeastSpacing = 0.002;

struct Problem {
  const Site& site;
  const SiteModel& model;
  const Need& need;
  /// One for each of `Site::types`, or none if the positions are candidates.
  std::span<const Snapper> snappers;
  /// The types that may be used, by rising cost for the ground covered.
  std::vector<std::size_t> types;
  std::optional<int> maxOverlap;
  /// Every existing station, for the overlap cap.
  const FixedStations& allExisting;

  const Coverage& coverage() const { return model.coverage; }
  Metric metric() const { return model.coverage.metric(); }
  double rangeOf(std::size_t type) const { return site.types[type].range; }
  double costOf(std::size_t type) const { return site.types[type].cost; }
  Reach reachOf(const Station& station) const { return {station.position, rangeOf(station.type)}; }
  double costOf(std::span<const Station> stations) const {
    double cost = 0;
    for (const Station& station : stations) cost += costOf(station.type);
    return cost;
  }
  double leastCost() const {
    return costOf(std::ranges::min(types, {}, [&](std::size_t type) { return costOf(type); }));
  }
  /// The least distance between stations.
  double separation() const {
    return std::max(site.redundancy > 1 ? site.separation : 0, kLeastSpacing);
  }
};

}  // namespace stationlayout::search
