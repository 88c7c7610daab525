// The exact boundary of the ground that a given number of zones cover.
//
// The depth of a point is the number of groups whose zones hold it. Depth changes only across a
// zone's outline, so one sweep along each outline and along each edge of the region finds every
// stretch of the boundary. Stretches are joined by the names of the curves that cross at their
// ends, not by their coordinates, so no piece of ground is too small to be found.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine/audit/region.h"
#include "engine/audit/zone.h"
#include "engine/base/tasks.h"

namespace stationlayout::engine {

struct Depths {
  int least = 0;
  int most = std::numeric_limits<int>::max();

  bool holds(int depth) const { return least <= depth && depth <= most; }
};

/// Part of a zone's outline or of an edge, with the ground on its left.
struct CurvePart {
  /// A zone's index, or the number of zones plus an edge's index.
  std::size_t curve = 0;
  /// Places on the curve. They fall if it is followed backwards; an angle may pass pi.
  double from = 0;
  double to = 0;
};

using Loop = std::vector<CurvePart>;

/// Empty if a loop fails to close, which takes three curves that meet in a point to within
/// rounding. No two zones may share a stretch of outline.
std::optional<std::vector<Loop>> traceBoundary(const Region& region, std::span<const Zone> zones,
                                               Depths depths, const Tasks& tasks);

}  // namespace stationlayout::engine
