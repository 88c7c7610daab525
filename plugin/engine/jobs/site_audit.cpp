#include "engine/jobs/site_audit.h"

#include <utility>

namespace stationlayout::engine {

SiteAudit::SiteAudit(const LoadedSite& loaded, const Options& goal, std::optional<Survey> survey,
                     Monitor& monitor)
    : loaded_(loaded), goal_(goal), survey_(std::move(survey)) {
  monitor.work([&](const Control& control) { auditor_.emplace(loaded.scene, control); });
}

AuditResult SiteAudit::judge(std::vector<StationRecord> stations, bool wantsShares,
                             Monitor& monitor) const {
  const AuditOptions options{goal_.maxOverlap, survey_ ? &*survey_ : nullptr,
                             asksForPartialCover(goal_)};
  AuditResult result{loaded_.scene};
  monitor.work([&](const Control& control) {
    result.findings = auditor_->judge(std::move(stations), options, control);
    if (wantsShares)
      result.shares = auditor_->sharesWhileBuilding(result.findings.stations, control);
  });
  loaded_.forgetUnknownClearances(result.findings.stations);
  return result;
}

Survey surveyOf(const Scene& scene, Monitor& monitor) {
  Survey found;
  workOn(scene, monitor, [&](const Control& control) { found = survey(scene.site, control); });
  return found;
}

}  // namespace stationlayout::engine
