#include "engine/audit/cohort_shares.h"

#include <algorithm>
#include <numeric>
#include <queue>

#include "engine/audit/flow.h"

namespace stationlayout::engine {
namespace {

/// Each station takes what it can of the weight that those before it have left.
class Takings {
 public:
  Takings(const Cohorts& cohorts, std::span<const StationRecord> stations)
      : stations_(stations), cohortsOf_(stations.size()) {
    for (const Cohort& cohort : cohorts.all) {
      for (const std::size_t station : cohort.stations) cohortsOf_[station].push_back(left_.size());
      left_.push_back(cohort.weight);
    }
  }

  double gainOf(std::size_t station) const {
    double gain = 0;
    for (const std::size_t cohort : cohortsOf_[station]) gain += left_[cohort];
    return std::min(gain, stations_[station].capacity.value_or(kInfinity));
  }

  double build(std::size_t station) {
    const double gain = gainOf(station);
    double room = stations_[station].capacity.value_or(kInfinity);
    for (const std::size_t cohort : cohortsOf_[station]) {
      const double taken = std::min(room, left_[cohort]);
      left_[cohort] -= taken;
      room -= taken;
    }
    return gain;
  }

 private:
  std::span<const StationRecord> stations_;
  std::vector<std::vector<std::size_t>> cohortsOf_;
  std::vector<double> left_;
};

/// `order` has the new stations.
std::vector<ShareAtCount> sharesByFlow(const Cohorts& cohorts,
                                       std::span<const StationRecord> stations,
                                       std::span<const std::size_t> order, const Tasks& tasks) {
  constexpr std::size_t kMostSteps = 20;
  const std::size_t steps = std::min(kMostSteps, order.size());
  std::vector<ShareAtCount> shares(steps + 1);
  tasks.forEach(shares.size(), 1, [&](std::size_t step) {
    const std::size_t count = step == 0 ? 0 : order.size() * step / steps;
    std::vector<double> capacities;
    for (const StationRecord& station : stations)
      capacities.push_back(station.capacity.value_or(kInfinity));
    for (const std::size_t unbuilt : order.subspan(count)) capacities[unbuilt] = 0;
    const std::vector<double> loads = maximumFlow(cohorts, capacities, 0).loads;
    const double served = std::accumulate(loads.begin(), loads.end(), 0.0);
    shares[step] = {static_cast<int>(count), std::min(1.0, served / cohorts.totalWeight)};
  });
  return shares;
}

}  // namespace

std::vector<ShareAtCount> sharesOfCohorts(const Cohorts& cohorts,
                                          std::span<const StationRecord> stations,
                                          const Tasks& tasks) {
  Takings takings(cohorts, stations);
  double served = 0;
  std::priority_queue<std::pair<double, std::size_t>> byGain;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (stations[i].existing) served += takings.build(i);
    if (!stations[i].existing) byGain.emplace(kInfinity, i);
  }
  std::vector<ShareAtCount> shares = {{0, served / cohorts.totalWeight}};
  std::vector<std::size_t> order;
  while (!byGain.empty()) {
    tasks.checkpoint();
    const std::size_t station = byGain.top().second;
    byGain.pop();
    if (const double gain = takings.gainOf(station); !byGain.empty() && gain < byGain.top().first) {
      byGain.emplace(gain, station);
      continue;
    }
    order.push_back(station);
    served += takings.build(station);
    shares.push_back({static_cast<int>(order.size()), std::min(1.0, served / cohorts.totalWeight)});
  }
  const auto isLimited = [](const StationRecord& station) { return station.capacity.has_value(); };
  return std::ranges::any_of(stations, isLimited) ? sharesByFlow(cohorts, stations, order, tasks)
                                                  : shares;
}

}  // namespace stationlayout::engine
