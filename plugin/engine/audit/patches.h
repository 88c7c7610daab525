// The ground that a given number of zones cover, as polygons.
#pragma once

#include <span>
#include <vector>

#include "engine/audit/boundary.h"

namespace stationlayout::engine {

/// How far a patch's straight edges stray from a disc's outline, as a share of its radius.
inline constexpr double kChordError = 8e-6;

enum class Chords {
  /// Within `kChordError`.
  fine,
  /// The same up to thousands of circles' worth of arcs. Past that they grow longer, to save
  /// memory.
  affordable
};

/// One connected piece of ground.
struct Patch {
  /// Its corners are exact.
  Polygon outline;
  /// Of the true shape, with its arcs.
  double area = 0;
};

/// The ground of a region at these depths, once each zone's radius has gained between one and two
/// times `slack`, which may be negative.
std::vector<Patch> patchesOf(const Region& region, std::span<const Zone> zones, double slack,
                             Depths depths, Chords chords, const Tasks& tasks);

/// The sum of their areas.
double areaAt(const Region& region, std::span<const Zone> zones, double slack, Depths depths,
              const Tasks& tasks);

}  // namespace stationlayout::engine
