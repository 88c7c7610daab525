// The audit's visible regions, against rays that are followed through each building.
#include <gtest/gtest.h>

#include <algorithm>

#include "engine/audit/auditor.h"
#include "engine/input/heights.h"
#include "engine/support.h"

namespace stationlayout::engine {
namespace {

Polygon block(double left, double bottom, double right, double top) {
  return {{Box{{left, bottom}, {right, top}}.ring()}};
}

std::shared_ptr<Scene> sceneOf(std::vector<Footprint> footprints, int redundancy = 1) {
  Inputs inputs;
  inputs.area.emplace(Role::area, kPlainCrs).addRectangle({0, 0}, {120, 120});
  auto scene = std::make_shared<Scene>(prepare(
      std::move(inputs),
      {.types = {{35, 0}}, .redundancy = redundancy, .separation = 1e-3, .sight = Sight{}}));
  scene->footprintIds.resize(footprints.size());
  scene->site.footprints = std::move(footprints);
  return scene;
}

StationRecord stationAt(Point position, Mount mount = {}) {
  return {.position = position, .range = 70, .setback = 0, .mount = mount};
}

/// Cuts the ray at every wall, and looks at each stretch that lies indoors.
bool rayGetsThrough(const StationRecord& station, Point target, const Site& site) {
  const Segment ray{station.position, target};
  if (distance(ray.from, ray.to) <= station.mount.blockedRange) return true;
  for (const Footprint& footprint : site.footprints) {
    std::vector<double> cuts = {0, 1};
    for (const Ring& ring : footprint.outline.rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point wall = minus(edgeOf(ring, i).to, ring[i]);
        const double share =
            cross(minus(ring[i], ray.from), wall) / cross(minus(ray.to, ray.from), wall);
        if (share > 0 && share < 1) cuts.push_back(share);
      }
    }
    std::ranges::sort(cuts);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const double lowest = std::lerp(station.mount.height, site.sight->receiverHeight, cuts[i]);
      const bool isIndoors =
          signedDistance(ray.at((cuts[i - 1] + cuts[i]) / 2), footprint.outline) < -1e-9;
      if (isIndoors && lowest < footprint.height.value_or(kInfinity)) return false;
    }
  }
  return distance(ray.from, ray.to) <= station.range;
}

/// The distance to the nearest outline, negative in any of the polygons.
double signedDistanceTo(Point point, std::span<const Polygon> polygons) {
  double least = kInfinity;
  for (const Polygon& polygon : polygons) least = std::min(least, signedDistance(point, polygon));
  return least;
}

void expectAsTheRays(const std::shared_ptr<Scene>& scene,
                     const std::vector<StationRecord>& stations, unsigned seed) {
  const Findings findings = Auditor(scene).judge(stations);
  std::vector<Polygon> gaps;
  gaps.reserve(findings.gaps.size());
  for (const Gap& gap : findings.gaps) gaps.push_back(gap.outline);
  std::vector<std::vector<Polygon>> regions;
  regions.reserve(stations.size());
  for (const StationRecord& station : findings.stations)
    regions.push_back(coverageOf(station, *scene));
  constexpr double kUnsure = 0.01;
  Dice dice(seed);
  for (int i = 0; i < 400; ++i) {
    const Point point = dice.pointIn({{0, 0}, {120, 120}});
    const bool isOpen = std::ranges::none_of(scene->site.footprints, [&](const Footprint& f) {
      return signedDistance(point, f.outline) < 0;
    });
    int seeing = 0;
    for (std::size_t s = 0; s < stations.size(); ++s) {
      const bool sees = isOpen && rayGetsThrough(stations[s], point, scene->site);
      seeing += sees ? 1 : 0;
      ASSERT_LT((sees ? 1 : -1) * signedDistanceTo(point, regions[s]), kUnsure)
          << seed << ' ' << point.x << ' ' << point.y;
    }
    ASSERT_LT((isOpen && seeing < scene->site.redundancy ? 1 : -1) * signedDistanceTo(point, gaps),
              kUnsure)
        << seed;
  }
}

TEST(Sight, RandomSitesAreAsTheRaysFindThem) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    const Box town{{0, 0}, {120, 120}};
    std::vector<Footprint> footprints;
    for (int i = 0; i < 14; ++i) {
      footprints.push_back({dice.star(dice.pointIn(town), 12, 7)});
      if (dice.below(3) > 0) footprints.back().height = 1.0 * dice.below(15);
    }
    std::vector<StationRecord> stations;
    stations.reserve(4);
    for (int i = 0; i < 4; ++i)
      stations.push_back(
          stationAt(dice.pointIn(town), {2.0 + dice.below(20), 15.0 * dice.below(2)}));
    expectAsTheRays(sceneOf(footprints, 1 + static_cast<int>(seed % 2)), stations, seed);
  }
}

TEST(Sight, StationsOnTheWallsAndCornersOfAGridAreAsTheRaysFindThem) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Dice dice(seed);
    const auto line = [&] { return 10.0 * (1 + dice.below(11)); };
    std::vector<Footprint> footprints;
    std::vector<StationRecord> stations;
    for (int i = 0; i < 25; ++i) {
      const Point corner{line(), line()};
      footprints.push_back({block(corner.x, corner.y, corner.x + 10, corner.y + 10),
                            {},
                            i % 3 == 0 ? std::optional(4.0) : std::nullopt});
      if (i < 4) stations.push_back(stationAt({corner.x + 5 * (i % 2), corner.y}));
    }
    expectAsTheRays(sceneOf(footprints), stations, seed);
  }
}

TEST(Sight, WallsThatTouchLetNoRayThrough) {
  // The first two meet at a corner, on the station's diagonal, and the others along a wall.
  for (const auto& pair : {std::pair(block(40, 50, 50, 60), block(50, 40, 60, 50)),
                           {block(40, 30, 50, 40), block(40, 20, 50, 30)}}) {
    const Findings findings =
        Auditor(sceneOf({{pair.first}, {pair.second}})).judge({stationAt({30, 30})});
    const std::vector<Polygon> region = coverageOf(findings.stations[0], *sceneOf({}));
    const Point behind = pair.first.rings[0][0].y == 50 ? Point{65, 65} : Point{70, 30};
    EXPECT_GT(signedDistanceTo(behind, region), 5);
  }
}

TEST(Sight, AStationInACourtyardSeesOnlyThat) {
  Polygon ring = block(20, 20, 100, 100);
  ring.rings.push_back(block(40, 40, 80, 80).rings.front());
  for (const Point position : {Point{60, 60}, Point{40, 40}, Point{41, 79}}) {
    const Figures figures = Auditor(sceneOf({{ring}})).judge({stationAt(position)}).figures;
    EXPECT_NEAR(figures.area - figures.uncoveredArea, 1600, 0.01);
  }
}

TEST(Sight, AnAuditorForgetsTheLayoutBefore) {
  const auto scene = sceneOf({{block(50, 50, 70, 70)}});
  const Auditor used(scene);
  used.judge({stationAt({10, 10}), stationAt({110, 110})});
  const std::vector<StationRecord> moved = {stationAt({10, 10}), stationAt({110, 20})};
  const Findings findings = used.judge(moved);
  EXPECT_EQ(findings.figures.uncoveredArea, Auditor(scene).judge(moved).figures.uncoveredArea);
  EXPECT_NEAR(100 * used.sharesWhileBuilding(moved).back().share, findings.figures.coveredPercent,
              1e-3);
}

TEST(Sight, HeightsAreReadAsMapsHaveThem) {
  for (const char* text : {"12.5", "12,5", "12.5 m", "12.5m", "12.500", "12.5 metres", "3;12.5"})
    EXPECT_EQ(heightOf(std::string(text)), 12.5) << text;
  EXPECT_NEAR(heightOf(std::string("10 ft")).value(), 3.048, 1e-9);
  for (const char* text : {"", "tall", "-3", "3 floors", "12;", "nan"})
    EXPECT_FALSE(heightOf(std::string(text))) << text;
}

}  // namespace
}  // namespace stationlayout::engine
