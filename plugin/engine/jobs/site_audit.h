// How every job judges a layout, so that `place`, `audit` and the live check cannot disagree.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/audit/auditor.h"
#include "engine/jobs/station_records.h"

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
  /// beside a budget or a target share in `goal`. An `auditor` is of the same scene.
  SiteAudit(const LoadedSite& loaded, const Options& goal, std::optional<Survey> survey,
            Monitor& monitor, std::shared_ptr<const Auditor> auditor = {});

  AuditResult judge(Roster roster, bool wantsShares, Monitor& monitor) const;

  /// For a layout of our own making: refuses one that breaks the contract, and makes room for its
  /// stations where that has a meaning. Only those that are added or moved already will move.
  AuditResult settle(Roster roster, bool wantsShares, Monitor& monitor) const;

 private:
  Findings findingsOf(std::vector<StationRecord> stations, const Control& control) const;
  Findings withRoom(const Findings& tight, const Control& control) const;
  AuditResult resultOf(Findings findings, Ledger ledger, bool wantsShares, Monitor& monitor) const;

  const LoadedSite& loaded_;
  Options goal_;
  std::optional<Survey> survey_;
  std::shared_ptr<const Auditor> auditor_;
};

inline bool asksForPartialCover(const Options& goal) {
  return goal.maxStations || goal.targetShare;
}

/// Gives a goal to a site that needs one and has none: all of the demand or, where buildings block,
/// a usual share.
Options withImpliedGoal(Options goal, const SiteRequest& site);

/// Whether the audit holds a layout to serving all demand that can be served.
bool asksForAllDemand(const Site& site, const Options& goal);

/// Why a layout for this site and goal gets no siting polygons. Empty if it does.
std::string whyNoRoom(const Site& site, const Options& goal);

Survey surveyOf(const Scene& scene, Monitor& monitor);

}  // namespace stationlayout::engine
