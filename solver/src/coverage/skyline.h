// What a station reaches where buildings block: its disc, less the shadows of walls.
//
// A line of sight descends, so it is lowest in a building where it leaves. The walls that face away
// from the station therefore cast all the shadows. The inside of a footprint is no concern of
// theirs.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/buckets.h"
#include "stationlayout/site.h"

namespace stationlayout {

struct Eye {
  Point position;
  double range = 0;
  Mount mount;
};

/// The ground behind a wall. Its ends are relative to the eye, about which they run anticlockwise.
struct Shadow {
  Point from;
  Point to;
  /// It ends at this many times the wall's distance, which may be infinite.
  double stretch = kInfinity;

  bool holds(Point offset) const;
};

/// One thread's answer from `Skyline`, with the memory that the next can use again.
struct Shadows {
  /// Without most of those that lie wholly in others.
  std::vector<Shadow> all;
  /// Relative to the eye. All else is in shadow, or out of range.
  Box lit;

  std::vector<int> runs;
  std::vector<std::pair<float, float>> bearings;
};

class Skyline {
 public:
  /// Takes the footprints that meet `bounds`. Requires `site.sight`.
  Skyline(const Site& site, const Box& bounds, double usualRange);

  void cast(const Eye& eye, Shadows& shadows) const;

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
