// All that follows from a site alone, before any search.
#pragma once

#include <memory>
#include <optional>

#include "model/demand_model.h"

namespace stationlayout {

/// With a tolerance it models the stricter problem, whose ranges are shorter by it.
class PreparedSite {
 public:
  /// Keeps a reference to `site`, which must pass `validate`.
  PreparedSite(const Site& site, Watch& watch);
  PreparedSite(const PreparedSite&) = delete;
  PreparedSite& operator=(const PreparedSite&) = delete;

  const SiteModel& model() const { return model_; }
  const AttainableNeed& attainable() const { return attainable_; }
  /// Null if the site has no demand.
  const DemandModel* demand() const { return demand_ ? &*demand_ : nullptr; }

 private:
  std::optional<Site> stricter_;
  const Site& site_;
  SiteRaster raster_;
  std::unique_ptr<const Coverage> coverage_;
  SiteModel model_;
  AttainableNeed attainable_;
  std::optional<DemandModel> demand_;
};

/// The site whose layouts keep the tolerance of this one.
Site stricterSite(Site site);

}  // namespace stationlayout
