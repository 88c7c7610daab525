// Sites so small that every set of stations can be tried, with none of the solver's code.
#pragma once

#include <bit>
#include <span>

#include "solver/towns.h"

namespace stationlayout::hamlet {

/// Bit i stands for the candidate, or the point, with index i.
using Set = unsigned;

inline constexpr Point kCorner{385000.3, 6671000.7};
inline constexpr double kSide = 300;

inline Point pointOf(const Demand& demand) { return demand.place.rings[0][0]; }

/// Open ground with points of whole weights. Without candidates, stations stand anywhere.
inline Site randomSite(unsigned seed, int points, int candidates) {
  std::mt19937 random(seed);
  const auto anywhere = [&] {
    return Point{kCorner.x + towns::uniform(random, 0, kSide),
                 kCorner.y + towns::uniform(random, 0, kSide)};
  };
  Site site{.area = {towns::rectangle(kCorner.x - 10, kCorner.y - 10, kCorner.x + kSide + 10,
                                      kCorner.y + kSide + 10)},
            .shape = seed % 3 == 0 ? Shape::square : Shape::circle,
            .types = {{towns::uniform(random, 60, 90), 0}},
            .resolution = 2};
  for (int i = 0; i < points; ++i) site.demand.push_back({{{{anywhere()}}}, 1.0 + random() % 20});
  if (candidates > 0) site.candidates.emplace();
  for (int i = 0; i < candidates; ++i) site.candidates->push_back(anywhere());
  return site;
}

inline double totalWeight(const Site& site) {
  double weight = 0;
  for (const Demand& demand : site.demand) weight += demand.weight;
  return weight;
}

inline double weightReached(const Site& site, std::span<const Station> stations) {
  double weight = 0;
  for (const Demand& demand : site.demand) {
    const auto reaches = [&](const Station& station) {
      return towns::distance(site.shape, station.position, pointOf(demand)) <=
             site.types[station.type].range + 1e-6;
    };
    if (std::ranges::count_if(stations, reaches) >= site.redundancy) weight += demand.weight;
  }
  return weight;
}

inline std::vector<Station> stationsOn(const Site& site, Set set, std::size_t type = 0) {
  std::vector<Station> stations;
  for (std::size_t i = 0; i < site.candidates->size(); ++i) {
    if ((set >> i & 1) != 0) stations.push_back({(*site.candidates)[i], type, i});
  }
  return stations;
}

inline Set setOf(const Layout& layout) {
  Set set = 0;
  for (const Station& station : layout.stations) set |= 1U << station.candidate.value();
  return set;
}

/// By set of candidates.
inline std::vector<double> weightsReached(const Site& site) {
  std::vector<double> weights(std::size_t{1} << site.candidates->size());
  for (Set set = 0; set < weights.size(); ++set)
    weights[set] = weightReached(site, stationsOn(site, set));
  return weights;
}

inline double mostWithin(std::span<const double> weights, int budget) {
  double most = 0;
  for (Set set = 0; set < weights.size(); ++set) {
    if (std::popcount(set) <= budget) most = std::max(most, weights[set]);
  }
  return most;
}

/// Requires that some set has this weight.
inline int fewestFor(std::span<const double> weights, double weight) {
  int count = 0;
  while (mostWithin(weights, count) < weight - 1e-9) ++count;
  return count;
}

/// The radius of the least circle or square about these points of the demand.
inline double radiusAbout(const Site& site, Set set) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < site.demand.size(); ++i) {
    if ((set >> i & 1) != 0) points.push_back(pointOf(site.demand[i]));
  }
  // By Helly's theorem, the three points that need the most decide.
  double radius = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double a = towns::distance(site.shape, points[i], points[j]);
      radius = std::max(radius, a / 2);
      for (std::size_t k = 0; k < j && site.shape == Shape::circle; ++k) {
        const double b = towns::distance(site.shape, points[i], points[k]);
        const double c = towns::distance(site.shape, points[j], points[k]);
        const bool isAcute = 2 * std::pow(std::max({a, b, c}), 2) < a * a + b * b + c * c;
        if (isAcute)
          radius = std::max(
              radius, a * b * c / std::sqrt((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)));
      }
    }
  }
  return radius;
}

/// Entry [n][set]: the least range with which n stations, placed anywhere, reach that set of
/// points.
inline std::vector<std::vector<double>> leastRanges(const Site& site) {
  const Set all = (1U << site.demand.size()) - 1;
  std::vector<double> radii;
  for (Set set = 0; set <= all; ++set) radii.push_back(radiusAbout(site, set));
  std::vector ranges(site.demand.size() + 1, std::vector<double>(all + 1, INFINITY));
  for (std::size_t count = 0; count < ranges.size(); ++count) {
    ranges[count][0] = 0;
    for (Set set = 1; set <= all && count > 0; ++set) {
      for (Set part = set; part != 0; part = (part - 1) & set)
        ranges[count][set] =
            std::min(ranges[count][set], std::max(radii[part], ranges[count - 1][set ^ part]));
    }
  }
  return ranges;
}

}  // namespace stationlayout::hamlet
