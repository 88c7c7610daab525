// Points of demand, grouped by the stations that reach them. A million points make few cohorts.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/audit/reaches.h"
#include "stationlayout/site.h"

namespace stationlayout::engine {

struct Cohort {
  std::vector<std::uint32_t> stations;
  double weight = 0;
  /// The first of its points.
  Point example;
};

struct Cohorts {
  /// `demand` is all points.
  Cohorts(std::span<const Demand> demand, const Reaches& stations, const Tasks& tasks);

  /// In the order of their first points.
  std::vector<Cohort> all;
  /// An index into `all` for each point.
  std::vector<std::uint32_t> ofPoint;
  double totalWeight = 0;
};

}  // namespace stationlayout::engine
