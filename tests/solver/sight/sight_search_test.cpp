#include <gtest/gtest.h>

#include <bit>

#include "sight/tally.h"
#include "solver/towns.h"

namespace stationlayout::sight {
namespace {

Site townInSight(unsigned seed) {
  Site site = towns::randomTown(seed, Shape::circle);
  site.sight = Sight{};
  site.types.front().mount = {8, seed % 3 == 0 ? 10.0 : 0};
  for (std::size_t i = 0; i < site.footprints.size(); i += 2)
    site.footprints[i].height = 1.0 * (i % 12);
  return site;
}

/// By the far walls one by one, with none dropped and nothing painted.
bool sees(const Reach& reach, Point point, const Site& site) {
  const double away = length(point - reach.centre);
  bool isHidden = away > reach.range;
  for (const Footprint& footprint : site.footprints) {
    const double top = footprint.height.value_or(kInfinity);
    const double stretch = top < reach.mount.height
                               ? (reach.mount.height - 1.5) / (reach.mount.height - top)
                               : kInfinity;
    forEachEdge(footprint.outline, [&](Point from, Point to) {
      const Shadow shadow{from - reach.centre, to - reach.centre, stretch};
      const bool facesAway =
          shadow.from.x * shadow.to.y - shadow.from.y * shadow.to.x > 0.001 * length(to - from);
      isHidden = isHidden || (facesAway && shadow.holds(point - reach.centre));
    });
  }
  return !isHidden || away <= reach.mount.blockedRange;
}

TEST(SightSamples, AViewHasJustTheSamplesThatNoWallHides) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Site site = townInSight(seed);
    const Box bounds = boundsOf(site.area);
    Watch watch;
    const auto coverage = coverageOf(site);
    const Samples samples(site, *coverage, 0.9 + seed / 3.0, watch);
    std::mt19937 random(seed);
    const Reach reach{
        bounds.centre() + Point{towns::uniform(random, -60, 60), towns::uniform(random, -60, 60)},
        70, site.types.front().mount};
    Canvas canvas;
    const View& view = samples.viewOf(reach, canvas);
    std::vector<Bits> seen(samples.present().size());
    for (std::size_t i = 0; i < view.words.size(); ++i) seen[view.words[i]] = view.masks[i];
    for (std::size_t word = 0; word < seen.size(); ++word) {
      for (Bits bits = samples.present()[word]; bits != 0; bits &= bits - 1) {
        const int bit = std::countr_zero(bits);
        const Point point = samples.pointOf(word, bit);
        const bool isSeen = sees(reach, point, site);
        ASSERT_EQ((seen[word] >> bit & 1) != 0, isSeen) << seed;
        if (bit % 29 != 0) continue;
        ASSERT_EQ(coverage->holds(reach, point), isSeen) << seed;
      }
    }
  }
}

TEST(SightTally, CountsAsOftenAsIsNeeded) {
  const Site site{.area = {towns::rectangle(0, 0, 40, 40)}, .sight = Sight{}};
  Watch watch;
  const auto coverage = coverageOf(site);
  const Samples samples(site, *coverage, 1, watch);
  Canvas canvas;
  const View all = samples.viewOf({{20, 20}, 100}, canvas);
  Tally tally(samples, 3);
  for (int count = 1; count <= 40; ++count) {
    tally.add(all);
    EXPECT_EQ(tally.share(), count >= 3 ? 1 : 0);
  }
  for (int count = 39; count >= 0; --count) {
    Absence absence;
    EXPECT_EQ(tally.beginAbsence(all, absence), (count > 2    ? 0
                                                 : count == 2 ? 1
                                                              : 0.25) *
                                                    samples.totalWorth());
    tally.remove(all);
  }
}

TEST(SightSearch, StationsAreSafeAndTheSameOnAnyThreads) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Site site = townInSight(seed);
    const Options options{.effort = Effort::fast, .targetShare = 0.8};
    const Layout layout = solve(site, options, {.threads = 1});
    EXPECT_EQ(layout.stations, solve(site, options, {.threads = 3}).stations);
    EXPECT_FALSE(layout.stations.empty() || layout.lowerBound);
    for (const Station& station : layout.stations) {
      EXPECT_TRUE(towns::inside(site.area.front(), station.position));
      for (const Footprint& footprint : site.footprints) {
        EXPECT_FALSE(towns::inside(footprint.outline, station.position));
        forEachEdge(footprint.outline, [&](Point from, Point to) {
          EXPECT_FALSE(passesWithin({from, to}, station.position, site.types.front().setback - 1e-6,
                                    Shape::circle));
        });
      }
    }
  }
}

TEST(SightSearch, OneStationAtTheCrossingSeesBothStreets) {
  Site site{.area = {towns::rectangle(0, 0, 100, 100)}, .types = {{80, 0}}, .sight = Sight{}};
  for (const double x : {0, 54}) {
    for (const double y : {0, 54})
      site.footprints.push_back({towns::rectangle(x, y, x + 46, y + 46)});
  }
  const Layout layout = solve(site, {.effort = Effort::fast, .targetShare = 0.99});
  ASSERT_EQ(layout.stations.size(), 1);
  EXPECT_LT(length(layout.stations.front().position - Point{50, 50}), 7);
}

TEST(SightSearch, TheCallersMeasureDecides) {
  const Site site = townInSight(1);
  Options options{.effort = Effort::fast, .targetShare = 0.7};
  const std::size_t enough = solve(site, options).stations.size();
  options.measureShare = [&](std::span<const Station> stations) {
    return stations.size() > enough + 1 ? 0.7 : 0.69;
  };
  EXPECT_GT(solve(site, options).stations.size(), enough + 1);
}

}  // namespace
}  // namespace stationlayout::sight
