// Everything that could cover a site's ground: legal positions of each type, and existing stations.
#pragma once

#include <cstddef>
#include <vector>

#include "grid/buckets.h"
#include "grid/ground.h"
#include "grid/positions.h"
#include "grid/terrain.h"

namespace stationlayout {

double shortestRange(const Site& site);
double longestRange(const Site& site);

/// Stations that do not move. Their ranges may differ widely.
class FixedZones {
 public:
  FixedZones(std::vector<Zone> zones, const Box& bounds, double usualRange);

  const std::vector<Zone>& all() const { return zones_; }
  /// Appends each zone whose bounding box meets `box`.
  void appendNear(const Box& box, std::vector<Zone>& found) const;
  /// How many zones reach `point`, if each range is longer by `swell`.
  int countReaching(Shape shape, Point point, double swell) const;
  /// Whether a station of at most the usual range stands nearer than `distance` to `point`.
  bool hasCentreWithin(double distance, Point point) const;

 private:
  std::vector<Zone> zones_;
  double usualRange_;
  Buckets usual_;
  std::vector<Zone> farReaching_;
};

struct Supply {
  /// Keeps references to both arguments.
  Supply(const Site& site, const Terrain& terrain);

  /// How much of a type's range is held back when ground is judged reachable. Ground at exactly the
  /// range from a straight outline would need a circle for each of its points.
  double reserve(double range) const;

  const Site& site;
  const Terrain& terrain;
  /// In tiles as wide as the shortest range.
  Ground ground;
  /// One for each of `Site::types`.
  std::vector<Positions> positions;
  /// The existing stations, less those that the separation makes count as one with another.
  FixedZones existing;
};

}  // namespace stationlayout
