// Puts a site's required ground to the lower bounds.
#pragma once

#include <cstddef>
#include <optional>

#include "bounds/lower_bound.h"
#include "grid/requirement.h"
#include "grid/supply.h"

namespace stationlayout {

/// Empty where there are several station types. `knownCount` is the size of a valid layout.
inline std::optional<int> provenBound(const Supply& supply, const Requirement& requirement,
                                      std::size_t knownCount, Effort effort, Watch& watch) {
  if (supply.site.types.size() > 1) return {};
  const CellSet& unreachable = requirement.unreachable();
  return bounds::lowerBound(
      {supply.site, supply.terrain, requirement.grid(), requirement.withWholeFringe(unreachable),
       requirement.withWholeFringe(unreachable.unitedWith(requirement.underReached()))},
      static_cast<int>(knownCount), effort, watch);
}

}  // namespace stationlayout
