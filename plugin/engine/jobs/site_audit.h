// How every job judges a layout, so that `place`, `audit` and the live check cannot disagree.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/audit/auditor.h"
#include "engine/jobs/site_loader.h"

namespace stationlayout::engine {

struct AuditResult {
  std::shared_ptr<const Scene> scene;
  Findings findings;
  /// As `Auditor::sharesWhileBuilding` gives them. Empty unless they were wanted.
  std::vector<ShareAtCount> shares;
};

class SiteAudit {
 public:
  /// `loaded` must outlive it. `survey` is that of the site alone, and is all that excuses a gap,
  /// beside a budget or a target share in `goal`.
  SiteAudit(const LoadedSite& loaded, const Options& goal, std::optional<Survey> survey,
            Monitor& monitor);

  AuditResult judge(std::vector<StationRecord> stations, bool wantsShares, Monitor& monitor) const;

 private:
  const LoadedSite& loaded_;
  Options goal_;
  std::optional<Survey> survey_;
  std::optional<Auditor> auditor_;
};

inline bool asksForPartialCover(const Options& goal) {
  return goal.maxStations || goal.targetShare;
}

Survey surveyOf(const Scene& scene, Monitor& monitor);

}  // namespace stationlayout::engine
