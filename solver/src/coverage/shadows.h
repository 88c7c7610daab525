// The ground in a station's range that walls hide from it.
#pragma once

#include <utility>
#include <vector>

#include "geometry/plane.h"

namespace stationlayout {

/// The ground behind a wall. Its ends are relative to the station, about which they run
/// anticlockwise.
struct Shadow {
  Point from;
  Point to;
  /// It ends at this many times the wall's distance, which may be infinite.
  double stretch = kInfinity;

  bool holds(Point offset) const;
};

/// One thread's answer from `Coverage::castShadows`, with the memory that the next can use again.
struct Shadows {
  /// Without most of those that lie wholly in others.
  std::vector<Shadow> all;
  /// Relative to the station. All else is in shadow, or out of range.
  Box lit;

  std::vector<int> runs;
  std::vector<std::pair<float, float>> bearings;
};

}  // namespace stationlayout
