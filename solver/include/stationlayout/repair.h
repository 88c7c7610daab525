// Mends a layout that has lost stations: with the fewest added, and then the fewest moved.
//
//   site.existing = built;
//   Repair mended = repair(site, planned);
//
// The result is safe and complete as that of `solve` is. Neither count is proven to be the least.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "stationlayout/solve.h"

namespace stationlayout {

/// A station that is planned but not built. Unless it `mustMove`, it is taken to be legal.
struct PlannedStation {
  Station station;
  /// Its place is marked on the ground: the tolerance does not apply there, and others move first.
  bool isSurveyed = false;
  bool mustMove = false;
};

struct Repair {
  /// Every planned station that has a legal place, moved or not, and those that are added.
  Layout layout;
  /// For each of its stations, the index of the planned one. Empty for one that is added.
  std::vector<std::optional<std::size_t>> origins;
};

/// It always uses the search. Under a budget, a target share or an overlap cap, only those stations
/// move that must, and the budget includes the planned ones. It takes neither a capacity nor
/// service areas. Throws `Error` or `Cancelled`.
Repair repair(const Site& site, std::span<const PlannedStation> planned,
              const Options& options = {}, const Control& control = {});

}  // namespace stationlayout
