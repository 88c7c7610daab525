#include "model/prepared_site.h"

namespace stationlayout {

Site stricterSite(Site site) {
  if (!site.resolution) site.resolution = defaultResolution(site);
  site.separation += 2 * site.tolerance;
  for (StationType& type : site.types) type.range -= site.tolerance;
  return site;
}

PreparedSite::PreparedSite(const Site& site, Watch& watch)
    : stricter_(site.tolerance > 0 ? std::optional(stricterSite(site)) : std::nullopt),
      site_(stricter_ ? *stricter_ : site),
      raster_(rasterizeSite(site_, watch)),
      coverage_(coverageOf(site_)),
      model_(site_, *coverage_, raster_),
      attainable_(findAttainableNeed(model_, watch)) {
  watch.report(0.03);
  if (!site.demand.empty()) demand_.emplace(modelDemand(model_, windowOf(model_), watch));
  watch.report(0.04);
}

}  // namespace stationlayout
