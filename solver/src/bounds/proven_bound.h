// The lower bound for a site's model and need.
#pragma once

#include <cstddef>
#include <optional>

#include "bounds/lower_bound.h"
#include "model/need.h"
#include "model/site_model.h"

namespace stationlayout {

/// Empty where there are several station types. `knownCount` is the size of a valid layout.
inline std::optional<int> provenBound(const SiteModel& model, const Need& need,
                                      std::size_t knownCount, Effort effort, Watch& watch) {
  if (model.site.types.size() > 1) return {};
  const CellSet& unreachable = need.unreachable();
  return bounds::lowerBound(
      {model.site, model.coverage, model.raster, need.grid(), need.withWholeFringe(unreachable),
       need.withWholeFringe(unreachable.unitedWith(need.underReached()))},
      static_cast<int>(knownCount), effort, watch);
}

}  // namespace stationlayout
