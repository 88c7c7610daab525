// The most demand that stations of limited capacity can serve: a maximum flow from the cohorts to
// the stations that reach them. Its value is unique; who is served by whom is not.
#pragma once

#include <span>
#include <vector>

#include "engine/audit/cohorts.h"

namespace stationlayout::engine {

struct Flow {
  /// For each station.
  std::vector<double> loads;
  /// For each cohort, the weight that no station takes.
  std::vector<double> missed;
  /// For each cohort, whether a further station in reach of it would raise the flow by more than
  /// `negligible`: it is short itself, or could make room for one that is.
  std::vector<bool> isWanting;
};

/// A capacity may be 0 or infinite. Weights are rounded to 2^-60 of the total, so whole numbers
/// stay exact.
Flow maximumFlow(const Cohorts& cohorts, std::span<const double> capacities, double negligible);

}  // namespace stationlayout::engine
