#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "engine/jobs/jobs.h"
#include "engine/jobs/messages.h"
#include "engine/jobs/replanning.h"
#include "engine/jobs/station_records.h"
#include "engine/jobs/summaries.h"
#include "engine/jobs/unreachable.h"

namespace stationlayout::engine {
namespace {

void checkOptions(const PlaceRequest& request, Monitor& monitor) {
  const Options& options = request.options;
  refuseOverlapInSight(request.site, options.maxOverlap);
  if (options.targetShare == 0.0) throw Refusal(tr("TARGET_PERCENT is 0. Give more than 0."));
  if (request.site.demand && !asksForPartialCover(options)) {
    throw Refusal(
        tr("DEMAND is what MAX_STATIONS or TARGET_PERCENT counts, and has no meaning alone. Give "
           "one of them, or leave DEMAND out to cover the whole area."));
  }
  for (const auto& [name, isSet] : {std::pair("EFFORT", options.effort != Options{}.effort),
                                    {"SEED", options.seed != Options{}.seed}}) {
    if (options.method == Method::search || !isSet) continue;
    monitor.warn(tr("%1 steers only METHOD=search, and has no effect here.", name));
  }
}

void warnOfOwnRanges(const SiteRequest& request, const LoadedSite& loaded,
                     const StationRows& existing, Monitor& monitor) {
  const double range = request.range.value_or(loaded.scene->rules.types.front().range);
  const auto differs = [&](const StationRow& row) {
    return std::abs(row.range.value_or(range) - range) > 1e-6;
  };
  if (!request.existingRange.empty()) return;
  if (existing.badLength.empty() && std::ranges::none_of(existing.rows, differs)) return;
  monitor.warn(
      tr("EXISTING has a field range_m with other values than RANGE, but each station counts with "
         "%1 m. To use the field, give EXISTING_RANGE=range_m.",
         range));
}

void warnOfMissedTarget(const Figures& figures, const Options& options, const Site& site,
                        Monitor& monitor) {
  const double reached = figures.demandPercent.value_or(figures.coveredPercent);
  if (!options.targetShare || reached >= 100 * *options.targetShare - 1e-9) return;
  if (site.sight) {
    return monitor.warn(
        tr("TARGET_PERCENT was not reached: the layout covers %1, and a further station would gain "
           "next to nothing. The rest is seen from no permitted position, as in closed courtyards "
           "or indoors, or only in specks. Lower the target or the setback, or give higher "
           "stations or a BLOCKED_RANGE.",
           percent(reached)));
  }
  monitor.warn(
      tr("TARGET_PERCENT was not reached: the layout covers %1. The rest is out of range of the "
         "permitted positions, or in the fringe of such ground.",
         percent(reached)));
}

/// Every niche in a wall would take a station, so where buildings block the goal is a share.
PlaceRequest withGoal(PlaceRequest request) {
  constexpr double kUsualShare = 0.95;
  if (request.site.lineOfSight && !asksForPartialCover(request.options))
    request.options.targetShare = kUsualShare;
  return request;
}

/// Null unless buildings block. The search then asks it for the share, and it keeps what it has
/// found.
std::shared_ptr<const Auditor> auditorInSight(const LoadedSite& loaded, Monitor& monitor) {
  std::shared_ptr<const Auditor> auditor;
  if (loaded.scene->site.sight)
    monitor.work([&](const Control& control) {
      auditor = std::make_shared<Auditor>(loaded.scene, control);
    });
  return auditor;
}

/// `fixed` are the stations that the solver does not list.
Options measuredBy(const Auditor* auditor, Options options, const LoadedSite& loaded,
                   std::vector<StationRecord> fixed, const Control& control) {
  if (!auditor) return options;
  options.measureShare = [=, &loaded, fixed = std::move(fixed)](std::span<const Station> placed) {
    Roster roster;
    for (const Station& station : placed)
      placeAt(station, loaded, roster.stations.emplace_back(), roster.ledger);
    roster.stations.insert(roster.stations.end(), fixed.begin(), fixed.end());
    return auditor->shareSeenBy(std::move(roster.stations),
                                {.poll = control.poll, .threads = control.threads});
  };
  return options;
}

/// Takes the time that has passed since `start` off the limit.
Options optionsLeft(Options options, std::chrono::steady_clock::time_point start) {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
  if (options.timeLimit) options.timeLimit = std::max(0.0, *options.timeLimit - spent.count());
  return options;
}

PlaceResult settled(Roster roster, Layout layout, const PlaceRequest& request,
                    const LoadedSite& loaded, std::shared_ptr<const Auditor> auditor,
                    Monitor& monitor) {
  monitor.beginStep(tr("Auditing the layout"), 91);
  const Scene& scene = *loaded.scene;
  numberTheRest(roster);
  warnOfProblemStations(roster, monitor);
  AuditResult audit = SiteAudit(loaded, request.options, layout.survey, monitor, std::move(auditor))
                          .settle(std::move(roster), request.wantsShares, monitor);
  describeSurvey(scene, layout.survey, unreachableOf(scene, layout.survey, audit.findings, monitor),
                 monitor);
  describeLayout(scene, layout, monitor);
  if (!scene.site.sight) describeGuarantee(request.options.method, layout.guarantee, monitor);
  describeFindings(scene, audit.findings, monitor);
  if (const std::string reason = whyNoRoom(scene.site, request.options); reason.empty()) {
    describeRoom(audit.findings, monitor);
  } else {
    request.wantsSiting ? monitor.warn(reason) : monitor.inform(reason);
  }
  warnOfMissedTarget(audit.findings.figures, request.options, scene.site, monitor);
  return {std::move(audit), std::move(layout)};
}

}  // namespace

PlaceResult place(const PlaceRequest& given, Monitor& monitor) {
  const PlaceRequest request = withGoal(given);
  const auto start = std::chrono::steady_clock::now();
  requireArea(request.site);
  checkOptions(request, monitor);
  monitor.limitThreads(request.threads);

  const LoadedSite loaded = loadSite(request.site, monitor, 10, [&](const Scene& scene) {
    validate(scene.site, request.options);
  });
  Scene& scene = *loaded.scene;
  const StationRows rows = existingRowsOf(loaded);
  warnOfOwnRanges(request.site, loaded, rows, monitor);
  const Roster existing = existingOf(rows, request.site, loaded);
  fitSiteTo(existing, scene);

  monitor.beginStep(tr("Rasterizing and placing stations"), 90);
  const std::shared_ptr<const Auditor> auditor = auditorInSight(loaded, monitor);
  Layout layout;
  workOn(scene, monitor, [&](const Control& control) {
    layout = solve(scene.site,
                   measuredBy(auditor.get(), optionsLeft(request.options, start), loaded,
                              existing.stations, control),
                   control);
  });

  Roster roster{.ledger = existing.ledger};
  for (const Station& station : layout.stations)
    placeAt(station, loaded, roster.stations.emplace_back(StationRecord{.change = Change::added}),
            roster.ledger);
  roster.stations.insert(roster.stations.end(), existing.stations.begin(), existing.stations.end());
  return settled(std::move(roster), std::move(layout), request, loaded, auditor, monitor);
}

PlaceResult replan(const ReplanRequest& given, Monitor& monitor) {
  ReplanRequest request = given;
  request.place = withGoal(given.place);
  const auto start = std::chrono::steady_clock::now();
  const Options& options = request.place.options;
  if (options.method != Method::search)
    throw Refusal(tr("A replan needs METHOD=search: the other methods cannot keep stations."));
  requireArea(request.place.site);
  checkOptions(request.place, monitor);
  monitor.limitThreads(request.place.threads);

  const SiteRequest site = withUsualSizes(request.place.site);
  const LoadedSite loaded =
      loadSite(site, monitor, 10, [&](const Scene& scene) { validate(scene.site, options); });
  Scene& scene = *loaded.scene;
  Replanning replanning(request, site, loaded, monitor);

  monitor.beginStep(tr("Closing the gaps"), 90);
  const std::shared_ptr<const Auditor> auditor = auditorInSight(loaded, monitor);
  Repair mended;
  workOn(scene, monitor, [&](const Control& control) {
    mended = repair(
        replanning.site(), replanning.planned(),
        measuredBy(auditor.get(), optionsLeft(options, start), loaded, replanning.fixed(), control),
        control);
  });

  PlaceResult result = settled(replanning.rosterAfter(mended), mended.layout, request.place, loaded,
                               auditor, monitor);
  describeChanges(result.audit.findings, monitor);
  return result;
}

}  // namespace stationlayout::engine
