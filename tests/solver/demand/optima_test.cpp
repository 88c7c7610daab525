// Layouts and bounds for demand, against the optima that brute force finds.
#include <gtest/gtest.h>

#include "solver/demand/hamlet.h"
#include "stationlayout/least_range.h"

namespace stationlayout::hamlet {
namespace {

const Options kAll{.effort = Effort::fast, .targetShare = 1};

Options reaching(double share) { return {.effort = Effort::fast, .targetShare = share}; }
Options within(int budget) { return {.effort = Effort::fast, .maxStations = budget}; }

/// Holds each kind of goal against `weights`, which has what each set of candidates serves.
void expectOptima(const Site& site, std::span<const double> weights, double total) {
  for (const double share : {0.4, 0.7, 1.0}) {
    const double wanted = std::min(share * total, weights.back());
    const int fewest = fewestFor(weights, wanted);
    const Layout layout = solve(site, reaching(share));
    EXPECT_GE(weights[setOf(layout)], wanted - 1e-9) << share;
    EXPECT_EQ(std::ssize(layout.stations), fewest) << share;
    EXPECT_LE(layout.lowerBound.value(), fewest) << share;
    EXPECT_GE(layout.lowerBound.value(), fewest - 2) << share;
  }
  for (const int budget : {1, 3, 5}) {
    const double most = mostWithin(weights, budget);
    const Layout layout = solve(site, within(budget));
    EXPECT_LE(std::ssize(layout.stations), budget);
    EXPECT_EQ(weights[setOf(layout)], most) << budget;
    EXPECT_GE(layout.bestPossibleShare.value() * total, most - 1e-9) << budget;
    EXPECT_LE(layout.bestPossibleShare.value() * total, 1.25 * most) << budget;
  }
}

class RandomHamlet : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Seeds, RandomHamlet, testing::Range(1U, 7U));

TEST_P(RandomHamlet, CandidatesGiveTheOptimum) {
  const Site site = randomSite(GetParam(), 40, 12);
  expectOptima(site, weightsReached(site), totalWeight(site));
}

TEST_P(RandomHamlet, ACapacityGivesTheOptimum) {
  Site site = randomSite(GetParam(), 30, 10);
  const double capacity = site.types[0].capacity.emplace(25 + 5 * GetParam());
  const std::vector<double> reached = weightsReached(site);
  // The maximum flow is the least cut: some stations are full, and the rest serve all they reach.
  std::vector<double> served = reached;
  for (Set set = 0; set < served.size(); ++set) {
    for (Set full = set; full != 0; full = (full - 1) & set)
      served[set] = std::min(served[set], capacity * std::popcount(full) + reached[set ^ full]);
  }
  expectOptima(site, served, totalWeight(site));
}

TEST_P(RandomHamlet, ServiceAreasGiveTheOptimum) {
  Site site = randomSite(GetParam(), 40, 10);
  std::mt19937 random(GetParam());
  site.serviceAreas.emplace();
  for (const Point candidate : *site.candidates) {
    site.serviceAreas->push_back(
        {{{towns::star(random, candidate, 30, 120, 7)}},
         {{towns::star(random, {candidate.x + 60, candidate.y}, 10, 50, 4)}}});
  }
  std::vector<double> weights(1U << site.candidates->size());
  for (const Demand& demand : site.demand) {
    Set holders = 0;
    for (std::size_t i = 0; i < site.candidates->size(); ++i) {
      for (const Polygon& polygon : (*site.serviceAreas)[i])
        holders |= static_cast<Set>(towns::inside(polygon, pointOf(demand))) << i;
    }
    for (Set set = 0; set < weights.size(); ++set)
      weights[set] += (set & holders) != 0 ? demand.weight : 0;
  }
  expectOptima(site, weights, totalWeight(site));
}

TEST_P(RandomHamlet, ServiceAreasCoverGroundExactly) {
  // Rectangles on a grid of 30 m, so that its cells tell the covered area.
  constexpr int kCells = 10;
  std::mt19937 random(GetParam());
  Site site{.area = {towns::rectangle(0, 0, kSide, kSide)}, .types = {{100, 0}}};
  site.candidates.emplace();
  site.serviceAreas.emplace();
  const auto cells = [&](unsigned bound) { return 30.0 * (random() % bound); };
  for (int i = 0; i < 10; ++i) {
    const Point corner{cells(kCells) - 30, cells(kCells) - 30};
    const Point size{60 + cells(6), 60 + cells(6)};
    site.candidates->push_back({10.0 + i, 10});
    site.serviceAreas->push_back(
        {towns::rectangle(corner.x, corner.y, corner.x + size.x, corner.y + size.y)});
  }
  std::vector<double> weights(1U << site.candidates->size());
  for (int row = 0; row < kCells; ++row) {
    for (int column = 0; column < kCells; ++column) {
      Set holders = 0;
      for (std::size_t i = 0; i < site.candidates->size(); ++i)
        holders |= static_cast<Set>(towns::inside((*site.serviceAreas)[i][0],
                                                  {30.0 * column + 15, 30.0 * row + 15}))
                   << i;
      for (Set set = 0; set < weights.size(); ++set) weights[set] += (set & holders) != 0 ? 1 : 0;
    }
  }
  expectOptima(site, weights, kCells * kCells);
}

TEST_P(RandomHamlet, BoundsHoldWithARedundancy) {
  Site site = randomSite(GetParam(), 25, 12);
  site.redundancy = 2;
  site.separation = 0.5;
  const std::vector<double> weights = weightsReached(site);
  const double total = totalWeight(site);
  EXPECT_GE(solve(site, within(4)).bestPossibleShare.value() * total,
            mostWithin(weights, 4) - 1e-9);
  const double wanted = weights.back() / 2;
  const int bound = solve(site, reaching(wanted / total)).lowerBound.value();
  EXPECT_LE(bound, fewestFor(weights, wanted));
  EXPECT_GE(bound, 2);
}

TEST_P(RandomHamlet, TheCostOfSeveralTypesIsBounded) {
  Site site = randomSite(GetParam(), 25, 7);
  site.types = {{110, 0, 2.5}, {60, 0, 1}};
  const Set all = (1U << site.candidates->size()) - 1;
  const double reachable = weightReached(site, stationsOn(site, all));
  double least = INFINITY;
  for (Set used = 0; used <= all; ++used) {
    for (Set large = 0; large <= used; ++large) {
      if ((large & ~used) != 0) continue;
      std::vector<Station> stations = stationsOn(site, large);
      std::ranges::copy(stationsOn(site, used ^ large, 1), std::back_inserter(stations));
      if (weightReached(site, stations) == reachable)
        least = std::min(least, std::popcount(used) + 1.5 * std::popcount(large));
    }
  }
  const Layout layout = solve(site, kAll);
  EXPECT_EQ(weightReached(site, layout.stations), reachable);
  EXPECT_EQ(layout.totalCost, least);
  EXPECT_FALSE(layout.lowerBound);
  EXPECT_LE(layout.costBound.value(), least);
  EXPECT_GE(layout.costBound.value(), 0.8 * least);
}

TEST_P(RandomHamlet, FreePlacementGivesTheOptimum) {
  const Site site = randomSite(GetParam(), 9, 0);
  const auto ranges = leastRanges(site);
  const double range = site.types[0].range;
  int fewest = 0;
  while (ranges[fewest].back() > range) ++fewest;
  const Layout cover = solve(site, kAll);
  EXPECT_EQ(weightReached(site, cover.stations), totalWeight(site));
  EXPECT_EQ(std::ssize(cover.stations), fewest);
  EXPECT_LE(cover.lowerBound.value(), fewest);
  EXPECT_GE(cover.lowerBound.value(), fewest - 1);

  double most = 0;
  for (Set set = 0; set < ranges[2].size(); ++set) {
    double weight = 0;
    for (std::size_t i = 0; i < site.demand.size(); ++i)
      weight += (set >> i & 1) * site.demand[i].weight;
    if (ranges[2][set] <= range) most = std::max(most, weight);
  }
  const Layout two = solve(site, within(2));
  EXPECT_EQ(weightReached(site, two.stations), most);
  EXPECT_GE(two.bestPossibleShare.value() * totalWeight(site), most - 1e-9);
}

TEST_P(RandomHamlet, TheLeastRangeAnywhereIsTheOptimum) {
  Site site = randomSite(GetParam(), 9, 0);
  const LeastRange found = leastRange(site, within(3));
  const double least = leastRanges(site)[3].back();
  EXPECT_GE(found.range, least);
  EXPECT_LE(found.range, 1.01 * least);
  EXPECT_LE(found.layout.stations.size(), 3);
  site.types[0].range = found.range;
  EXPECT_EQ(weightReached(site, found.layout.stations), totalWeight(site));
}

TEST_P(RandomHamlet, TheLeastRangeAmongCandidatesIsTheOptimum) {
  const Site site = randomSite(GetParam(), 30, 10);
  const auto rangeOf = [&](Set set) {
    double range = 0;
    for (const Demand& demand : site.demand) {
      double nearest = INFINITY;
      for (const Station& station : stationsOn(site, set))
        nearest = std::min(nearest, towns::distance(site.shape, station.position, pointOf(demand)));
      range = std::max(range, nearest);
    }
    return range;
  };
  double least = INFINITY;
  for (Set set = 0; set < 1U << site.candidates->size(); ++set) {
    if (std::popcount(set) == 3) least = std::min(least, rangeOf(set));
  }
  const LeastRange found = leastRange(site, within(3));
  EXPECT_LE(found.layout.stations.size(), 3);
  EXPECT_GE(found.range, rangeOf(setOf(found.layout)));
  EXPECT_NEAR(found.range, least, 0.002);
}

}  // namespace
}  // namespace stationlayout::hamlet
