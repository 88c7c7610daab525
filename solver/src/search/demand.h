// What a budget or a target share counts: the site's demand, or else its area.
#pragma once

#include <span>
#include <vector>

#include "run/watch.h"
#include "search/problem.h"

namespace stationlayout::search {

struct Sample {
  Point point;
  /// All samples' shares add up to 1.
  double share = 0;
};

/// Points that stand for the demand. Point demand is its own sample, unless it is very dense.
std::vector<Sample> sampleDemand(const Problem& problem, Watch& watch);

/// The share that `stations` and the existing ones cover as often as the redundancy asks: exact for
/// points, and good to `shareError` for polygons.
double coveredShare(const Problem& problem, std::span<const Station> stations, Watch& watch);
double shareError(const Site& site);

}  // namespace stationlayout::search
