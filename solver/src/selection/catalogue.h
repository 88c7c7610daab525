// A site as a list of posts to choose from.
#pragma once

#include <optional>

#include "incidence/incidence.h"
#include "model/site_model.h"

namespace stationlayout::selection {

struct Catalogue {
  /// By `Incidence::ids`. With a capacity, the ids after these are those of the existing stations.
  std::vector<Station> stations;
  Incidence incidence;
  /// The weight of all that is counted, reached or not.
  double total = 0;
  /// Without a capacity: what the existing stations reach. It is no target.
  double given = 0;
};

/// Requires demand that is all points. Empty if it would have more than `mostEntries`.
std::optional<Catalogue> catalogueOfCandidates(const SiteModel& model, double mostEntries,
                                               Watch& watch);
/// The same where stations may stand anywhere. Its posts are `known`, and others that are likely to
/// be good. Each point that can be reached is.
Catalogue catalogueOfGround(const SiteModel& model, std::span<const Station> known, Watch& watch);

Catalogue catalogueOfServiceAreas(const Site& site, const SiteRaster& raster, Watch& watch);

}  // namespace stationlayout::selection
