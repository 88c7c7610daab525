// A site, prepared for questions by place: its area in tiles, its legal positions and its existing
// stations.
#pragma once

#include <cstddef>
#include <vector>

#include "coverage/coverage.h"
#include "geometry/buckets.h"
#include "geometry/tiled_area.h"
#include "model/positions.h"
#include "model/site_raster.h"
#include "stationlayout/solve.h"

namespace stationlayout {

std::vector<Reach> reachesOfExisting(const Site& site);

/// Stations that do not move. Their ranges may differ widely.
class FixedStations {
 public:
  FixedStations(std::vector<Reach> reaches, const Box& bounds, double usualRange);

  const std::vector<Reach>& all() const { return reaches_; }
  /// Appends each reach whose bounding box meets `box`.
  void appendNear(const Box& box, std::vector<Reach>& found) const;
  /// How many stations reach `point`, if each range is longer by `extra`.
  int countReaching(const Coverage& coverage, Point point, double extra) const;
  /// Whether a station of at most the usual range stands nearer than `distance` to `point`.
  bool hasCentreWithin(double distance, Point point) const;

 private:
  std::vector<Reach> reaches_;
  double usualRange_;
  Buckets usual_;
  std::vector<Reach> farReaching_;
};

struct SiteModel {
  /// Keeps references to all three arguments.
  SiteModel(const Site& site, const Coverage& coverage, const SiteRaster& raster);

  /// The same site, with the tiles of its demand to be covered in place of the area.
  SiteModel forDemand(TiledArea demand) const;
  /// Whether a legal position or an existing station reaches `point`.
  bool canReach(Point point) const;

  /// `Coverage::Traits::reserve` in metres: at most half a cell, and none for candidates.
  double reserve(double range) const;
  /// The least distance between stations. Without a redundancy, two nearer than 2 mm would be one.
  double separation() const { return std::max(site.redundancy > 1 ? site.separation : 0, 0.002); }
  Reach reachOf(const Station& station) const {
    return {station.position, site.types[station.type].range};
  }
  /// The tolerance is above that of `unreachableCells`, so a reachable point has a position that
  /// reaches it, and below that of `FlawFinder`.
  bool reaches(const Station& station, Point point) const {
    return coverage.holds({station.position, site.types[station.type].range + 0.4 * kTolerance},
                          point);
  }

  const Site& site;
  const Coverage& coverage;
  const SiteRaster& raster;
  /// What is to be covered, in tiles as wide as the shortest range.
  TiledArea area;
  bool isForDemand = false;
  /// One for each of `Site::types`.
  std::vector<Positions> positions;
  /// The existing stations, less those that the separation makes count as one with another.
  FixedStations existing;
  /// Indices of `Site::types`, by rising cost for the ground covered.
  std::vector<std::size_t> typesByCost;
};

}  // namespace stationlayout
