#include "solver/search/contract.h"

#include "solver/towns.h"

namespace stationlayout::search {
namespace {

constexpr double kSlack = 1e-6;

using Reach = ExistingStation;

/// The outline of a zone, as a ring that a circle's chords follow closely.
Ring outlineOf(Shape shape, const Reach& zone, double swell) {
  const double range = zone.range + swell;
  Ring ring;
  for (int i = 0; i < 720; ++i) {
    const Point way{std::cos(i * std::numbers::pi / 360), std::sin(i * std::numbers::pi / 360)};
    const double scale = range / towns::distance(shape, way, {});
    ring.push_back({zone.position.x + scale * way.x, zone.position.y + scale * way.y});
  }
  return ring;
}

/// Any gap has a corner where two outlines cross, or else borders on a long stretch of one.
std::vector<Point> probesOf(const Site& site, const std::vector<Reach>& zones, double swell) {
  std::vector<Point> probes;
  for (const Reach& a : zones) {
    const Ring outline = outlineOf(site.shape, a, swell);
    if (zones.size() < 60) probes.insert(probes.end(), outline.begin(), outline.end());
    for (const Reach& b : zones) {
      const Point way{b.position.x - a.position.x, b.position.y - a.position.y};
      const double apart = std::hypot(way.x, way.y);
      const double ra = a.range + swell;
      const double rb = b.range + swell;
      if (apart == 0 || towns::distance(site.shape, way, {}) > ra + rb) continue;
      if (site.shape == Shape::square) {
        for (const double x : {-ra, ra}) {
          for (const double y : {-rb, rb}) probes.push_back({a.position.x + x, b.position.y + y});
        }
        continue;
      }
      const double along = (apart * apart + ra * ra - rb * rb) / (2 * apart);
      const double aside = std::sqrt(std::max(0.0, ra * ra - along * along));
      probes.push_back({a.position.x + (along * way.x - aside * way.y) / apart,
                        a.position.y + (along * way.y + aside * way.x) / apart});
    }
  }
  return probes;
}

bool inArea(const Site& site, Point p) {
  return std::ranges::any_of(site.area,
                             [&](const Polygon& part) { return towns::inside(part, p); });
}

std::vector<Point> probesInArea(const Site& site, const std::vector<Reach>& zones, double swell) {
  std::vector<Point> probes = probesOf(site, zones, swell);
  std::erase_if(probes, [&](Point p) { return !inArea(site, p); });
  for (const Polygon& part : site.area) {
    for (const Ring& ring : part.rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point a = ring[i];
        const Point b = ring[(i + 1) % ring.size()];
        for (int step = 0; step < 200; ++step) {
          probes.push_back({a.x + step * (b.x - a.x) / 200, a.y + step * (b.y - a.y) / 200});
        }
      }
    }
  }
  return probes;
}

int countAt(const Site& site, const std::vector<Reach>& zones, Point p) {
  return static_cast<int>(std::ranges::count_if(zones, [&](const Reach& zone) {
    return std::abs(zone.position.x - p.x) <= zone.range + kSlack &&
           towns::distance(site.shape, zone.position, p) <= zone.range + kSlack;
  }));
}

bool isSafe(const Site& site, const Station& station) {
  const Point at = station.position;
  const auto isClear = [&](const Polygon& polygon, double setback) {
    const double clearance =
        towns::distanceToOutline(site.hazardShape.value_or(site.shape), polygon, at);
    return (towns::inside(polygon, at) ? -clearance : clearance) >= setback - kSlack;
  };
  const auto holds = [&](const Polygon& part) {
    return towns::distanceTo(site.shape, part, at) <= kSlack;
  };
  return std::ranges::any_of(site.area, holds) &&
         std::ranges::all_of(site.noGo, [&](const Polygon& p) { return isClear(p, 0); }) &&
         std::ranges::all_of(site.footprints, [&](const Footprint& footprint) {
           return isClear(footprint.outline,
                          footprint.setback.value_or(site.types[station.type].setback));
         });
}

}  // namespace

testing::AssertionResult keepsContract(const Site& site, const Options& options,
                                       const Layout& layout) {
  const auto failure = [](const char* what, Point p) {
    return testing::AssertionFailure() << what << " at " << std::fixed << p.x << ", " << p.y;
  };
  std::vector<Reach> zones = site.existing;
  for (const Station& station : layout.stations) {
    if (!isSafe(site, station)) return failure("Unsafe", station.position);
    if (site.candidates && site.candidates->at(station.candidate.value()) != station.position) {
      return failure("Off its candidate", station.position);
    }
    for (const Reach& other : zones) {
      const double apart = towns::distance(Shape::circle, other.position, station.position);
      if (apart < (site.redundancy > 1 ? site.separation - kSlack : 1e-3)) {
        return failure("Crowded", station.position);
      }
    }
    zones.push_back({station.position, site.types[station.type].range});
  }
  if (layout.lowerBound.value_or(0) > std::ssize(layout.stations)) return failure("Bound", {});

  if (options.maxOverlap) {
    for (const Point p : probesInArea(site, zones, 0)) {
      if (countAt(site, zones, p) > *options.maxOverlap) return failure("Overlap", p);
    }
  }
  if (options.maxStations || options.targetShare) return testing::AssertionSuccess();

  const double fringe = kFringe * std::ranges::min(site.types, {}, &StationType::range).range;
  for (const Point p : probesInArea(site, zones, 3 * kSlack)) {
    const int count = countAt(site, zones, p);
    const auto isNear = [&](const Raster& cells) {
      return towns::distanceTo(site.shape, cells, p) <= fringe;
    };
    if (count < site.redundancy && !isNear(layout.survey.unreachable) &&
        (count == 0 || !isNear(layout.survey.underReached))) {
      return failure("Gap", p);
    }
  }
  return testing::AssertionSuccess();
}

}  // namespace stationlayout::search
