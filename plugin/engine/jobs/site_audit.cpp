#include "engine/jobs/site_audit.h"

#include <algorithm>
#include <utility>

#include "engine/jobs/messages.h"
#include "engine/room/room.h"

namespace stationlayout::engine {
namespace {

/// The added stations trade places in the list, so that their numbers run from north to south.
void sortAdded(std::vector<StationRecord>& stations) {
  std::vector<StationRecord> added;
  const auto isAdded = [](const StationRecord& station) { return station.change == Change::added; };
  std::ranges::copy_if(stations, std::back_inserter(added), isAdded);
  std::ranges::stable_sort(added, {}, [](const StationRecord& station) {
    return std::pair(-station.position.y, station.position.x);
  });
  auto next = added.begin();
  for (StationRecord& station : stations) {
    if (!isAdded(station)) continue;
    next->number = station.number;
    station = std::move(*next++);
  }
}

}  // namespace

SiteAudit::SiteAudit(const LoadedSite& loaded, const Options& goal, std::optional<Survey> survey,
                     Monitor& monitor, std::shared_ptr<const Auditor> auditor)
    : loaded_(loaded), goal_(goal), survey_(std::move(survey)), auditor_(std::move(auditor)) {
  const Site& site = loaded.scene->site;
  const bool mayFillUp = std::ranges::any_of(
      site.existing, [](const ExistingStation& station) { return station.capacity.has_value(); });
  if (survey_ && mayFillUp && asksForAllDemand(site, goal)) {
    // What a full station leaves is excused only if no new one could reach it.
    Scene open{.crs = loaded.scene->crs, .site = site};
    open.site.existing.clear();
    Survey ofNewStations = surveyOf(open, monitor);
    survey_->unreachableDemand = std::move(ofNewStations.unreachableDemand);
    survey_->demandWindow = std::move(ofNewStations.demandWindow);
  }
  if (auditor_) return;
  monitor.work(
      [&](const Control& control) { auditor_ = std::make_shared<Auditor>(loaded.scene, control); });
}

Findings SiteAudit::findingsOf(std::vector<StationRecord> stations, const Control& control) const {
  return auditor_->judge(std::move(stations),
                         {goal_.maxOverlap, survey_ ? &*survey_ : nullptr,
                          asksForPartialCover(goal_), asksForAllDemand(loaded_.scene->site, goal_)},
                         control);
}

AuditResult SiteAudit::resultOf(Findings findings, Ledger ledger, bool wantsShares,
                                Monitor& monitor) const {
  AuditResult result{loaded_.scene, std::move(findings)};
  monitor.work([&](const Control& control) {
    if (wantsShares)
      result.shares = auditor_->sharesWhileBuilding(result.findings.stations, control);
    auditor_->measure(ledger.rejected);
  });
  loaded_.forgetUnknownClearances(result.findings.stations);
  loaded_.forgetUnknownClearances(ledger.rejected);
  result.findings.ledger = std::move(ledger);
  return result;
}

AuditResult SiteAudit::judge(Roster roster, bool wantsShares, Monitor& monitor) const {
  Findings findings;
  monitor.work(
      [&](const Control& control) { findings = findingsOf(std::move(roster.stations), control); });
  return resultOf(std::move(findings), std::move(roster.ledger), wantsShares, monitor);
}

Findings SiteAudit::withRoom(const Findings& tight, const Control& control) const {
  // The paper's methods are shown as they are.
  const auto mayMove = [&](const StationRecord& station) {
    return goal_.method == Method::search && station.change != Change::kept;
  };
  std::vector<StationRecord> moved = makeRoom(*auditor_, *survey_, tight, mayMove, control);
  sortAdded(moved);
  Findings roomy = findingsOf(std::move(moved), control);
  if (!breachOfContract(roomy)) return roomy;
  roomy = tight;
  roomy.stations = makeRoom(*auditor_, *survey_, tight, [](const auto&) { return false; }, control);
  return roomy;
}

AuditResult SiteAudit::settle(Roster roster, bool wantsShares, Monitor& monitor) const {
  sortAdded(roster.stations);
  Findings findings;
  monitor.work(
      [&](const Control& control) { findings = findingsOf(std::move(roster.stations), control); });
  refuseBreach(findings);
  if (whyNoRoom(loaded_.scene->site, goal_).empty()) {
    monitor.beginStep(tr("Making room"), 95);
    monitor.work([&](const Control& control) { findings = withRoom(findings, control); });
  }
  return resultOf(std::move(findings), std::move(roster.ledger), wantsShares, monitor);
}

Options withImpliedGoal(Options goal, const SiteRequest& site) {
  // Every niche in a wall would take a station.
  constexpr double kShareInSight = 0.95;
  if (asksForPartialCover(goal)) return goal;
  if (site.demand) goal.targetShare = 1;
  if (site.lineOfSight) goal.targetShare = kShareInSight;
  return goal;
}

bool asksForAllDemand(const Site& site, const Options& goal) {
  return !site.demand.empty() && goal.targetShare == 1.0 && !goal.maxOverlap && !site.sight;
}

std::string whyNoRoom(const Site& site, const Options& goal) {
  const std::string reason =
      site.sight        ? tr("where buildings block, any move changes what a station sees")
      : site.candidates ? tr("a station stands on one of the CANDIDATES, and nowhere else")
      : asksForAllDemand(site, goal)
          ? tr("room is made only for a cover of the whole area, not of DEMAND")
      : asksForPartialCover(goal)
          ? tr("under a budget or a share, any move gives up some of what is covered")
      : goal.maxOverlap ? tr("a move could break MAX_OVERLAP")
                        : "";
  return reason.empty() ? reason
                        : tr("There are no siting polygons, and room_m is empty: %1.", reason);
}

Survey surveyOf(const Scene& scene, Monitor& monitor) {
  Survey found;
  workOn(scene, monitor, [&](const Control& control) { found = survey(scene.site, control); });
  return found;
}

}  // namespace stationlayout::engine
