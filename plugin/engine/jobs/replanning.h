// From what came back from the field to the solver's repair, and from that to a layout again.
#pragma once

#include <vector>

#include "engine/jobs/jobs.h"
#include "stationlayout/repair.h"

namespace stationlayout::engine {

/// Fills in a missing range or setback with the most common one of the stations.
SiteRequest withUsualSizes(SiteRequest request);

class Replanning {
 public:
  /// Merges the returned files, and fits the loaded site to the result. Keeps a reference to
  /// `loaded`. Throws `Refusal`.
  Replanning(const ReplanRequest& request, const SiteRequest& site, const LoadedSite& loaded,
             Monitor& monitor);

  const Site& site() const { return withOthers_ ? *withOthers_ : loaded_.scene->site; }
  const std::vector<PlannedStation>& planned() const { return planned_; }

  /// All others that count.
  std::vector<StationRecord> fixed() const;

  /// Throws `Refusal` if a station has been left without a place.
  Roster rosterAfter(const Repair& mended) const;

 private:
  void reject(double radius);
  void listPlanned(Monitor& monitor);

  const LoadedSite& loaded_;
  Roster roster_;
  std::vector<PlannedStation> planned_;
  /// The index in the roster of each planned station.
  std::vector<std::size_t> indexes_;
  /// The site with those stations as existing ones that are of none of its types. They never move.
  std::optional<Site> withOthers_;
};

}  // namespace stationlayout::engine
