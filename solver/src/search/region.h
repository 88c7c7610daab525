// The part of a site that one search answers for.
#pragma once

#include <vector>

#include "search/problem.h"

namespace stationlayout::search {

struct Region {
  /// The whole site, with no station held fixed.
  static Region whole(const Problem& problem);
  Region(const Problem& problem, std::vector<int> tiles, std::vector<Reach> fixed, const Box& room);

  /// Whether a movable station may go to `position`, as far as the region is concerned.
  bool admits(Point position) const;

  /// Indices into `TiledArea::tiles`, ascending.
  std::vector<int> tiles;
  Box bounds;
  /// New stations that help, but that this search may not move.
  FixedStations fixed;
  /// Where the movable stations stay. From here, none reaches a tile of another region.
  Box room;
  double separation;
};

}  // namespace stationlayout::search
