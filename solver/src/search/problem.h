// What every part of the search shares, and none changes while others run.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/attainable_need.h"
#include "model/site_model.h"
#include "search/snapper.h"
#include "stationlayout/solve.h"

namespace stationlayout::search {

struct Problem {
  const Site& site;
  const SiteModel& model;
  const AttainableNeed& attainable;
  /// One for each of `Site::types`, or none if the positions are candidates.
  std::span<const Snapper> snappers;
  std::optional<int> maxOverlap;
  /// Every existing station, for the overlap cap.
  const FixedStations& allExisting;

  const Need& need() const { return attainable.need; }
  const std::vector<std::size_t>& types() const { return model.typesByCost; }
  const Coverage& coverage() const { return model.coverage; }
  Metric metric() const { return model.coverage.metric(); }
  double rangeOf(std::size_t type) const { return site.types[type].range; }
  double costOf(std::size_t type) const { return site.types[type].cost; }
  Reach reachOf(const Station& station) const { return model.reachOf(station); }
  double costOf(std::span<const Station> stations) const {
    double cost = 0;
    for (const Station& station : stations) cost += costOf(station.type);
    return cost;
  }
  double leastCost() const {
    return costOf(std::ranges::min(types(), {}, [&](std::size_t type) { return costOf(type); }));
  }
};

}  // namespace stationlayout::search
