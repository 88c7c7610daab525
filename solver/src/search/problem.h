// What every part of the search shares, and none changes while others run.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/demand_model.h"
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

/// Owns what a `Problem` refers to.
class ProblemOwner {
 public:
  ProblemOwner(const SiteModel& model, const AttainableNeed& attainable, Watch& watch)
      : model_(model),
        attainable_(attainable),
        allExisting_(reachesOfExisting(model.site), model.area.bounds(), longestRange(model.site)) {
    const Site& site = model.site;
    for (std::size_t type = 0; type < site.types.size() && !site.candidates; ++type) {
      snappers_.emplace_back(model.raster, model.raster.legal[type].cells, site.types[type].range,
                             watch);
    }
  }

  Problem problem(std::optional<int> maxOverlap) const {
    return {model_.site, model_, attainable_, snappers_, maxOverlap, allExisting_};
  }
  Problem problemOf(const DemandModel& demand) const {
    return {model_.site, demand.model, demand.attainable, snappers_, {}, allExisting_};
  }

 private:
  const SiteModel& model_;
  const AttainableNeed& attainable_;
  FixedStations allExisting_;
  std::vector<Snapper> snappers_;
};

}  // namespace stationlayout::search
