// The walls of a site, and the shadows that they cast for a station.
//
// A line of sight descends, so it is lowest in a building where it leaves. The walls that face away
// from the station therefore cast all the shadows. The inside of a footprint is no concern of
// theirs.
#pragma once

#include <cstdint>
#include <vector>

#include "coverage/coverage.h"
#include "geometry/buckets.h"
#include "stationlayout/site.h"

namespace stationlayout {

class Skyline {
 public:
  /// Takes the footprints that meet `bounds`. Requires `site.sight`.
  Skyline(const Site& site, const Box& bounds, double usualRange);

  void cast(const Reach& reach, Shadows& shadows) const;

 private:
  /// Walls that follow each other, with their building on the left.
  struct Run {
    Box box;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    double height = kInfinity;
  };

  void addRing(const Ring& ring, double height);
  void dropHidden(double range, Shadows& shadows) const;

  double receiverHeight_;
  double longestRun_;
  std::vector<Point> vertices_;
  std::vector<Run> runs_;
  Buckets index_;
};

}  // namespace stationlayout
