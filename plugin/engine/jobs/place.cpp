#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "engine/jobs/combinations.h"
#include "engine/jobs/jobs.h"
#include "engine/jobs/messages.h"
#include "engine/jobs/replanning.h"
#include "engine/jobs/station_records.h"
#include "engine/jobs/summaries.h"
#include "engine/jobs/unreachable.h"
#include "stationlayout/least_range.h"

namespace stationlayout::engine {
namespace {

void checkOptions(const PlaceRequest& request, Monitor& monitor) {
  const Options& options = request.options;
  refuseMisfitGoal(request.site, options);
  if (options.targetShare == 0.0) throw Refusal(tr("TARGET_PERCENT is 0. Give more than 0."));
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

void warnOfCapacityOfCandidates(const LoadedSite& loaded, Monitor& monitor) {
  if (!hasCapacity(loaded.scene->site) || !findColumn(loaded.candidates.columns, "capacity"))
    return;
  monitor.warn(
      tr("CANDIDATES has a field capacity, which is not used: a new station has CAPACITY, or that "
         "of its type."));
}

/// `isGiven`: the target is the user's own.
void warnOfMissedTarget(const Findings& findings, const Options& options, bool isGiven,
                        const Site& site, Monitor& monitor) {
  const Figures& figures = findings.figures;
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
  const bool areFull =
      std::ranges::count(findings.unserved, Gap::Reason::overCapacity, &Unserved::reason) > 0;
  const std::string why =
      areFull ? tr("The stations in range of some of the rest are full, and no further one was "
                   "found that helps. Raise CAPACITY, or permit more positions.")
      : options.maxOverlap ? tr("The rest is out of range of the permitted positions, or no way "
                                "was found to reach it within MAX_OVERLAP.")
                           : tr("The rest is out of range of the permitted positions, or in the "
                                "fringe of such ground.");
  monitor.warn(
      isGiven
          ? tr("TARGET_PERCENT was not reached: the layout covers %1. %2", percent(reached), why)
          : tr("Not all DEMAND can be served: the layout serves %1. %2", percent(reached), why));
}

PlaceRequest withGoal(PlaceRequest request) {
  request.options = withImpliedGoal(request.options, request.site);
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

/// Fits the site to them.
Roster existingStationsOf(const PlaceRequest& request, const LoadedSite& loaded, Monitor& monitor) {
  const StationRows rows = existingRowsOf(loaded);
  warnOfOwnRanges(request.site, loaded, rows, monitor);
  Roster existing = existingOf(rows, request.site, loaded, monitor);
  fitSiteTo(existing, *loaded.scene);
  refuseMisfitCapacity(*loaded.scene, existing.stations, request.options);
  return existing;
}

Roster rosterOf(const Layout& layout, const Roster& existing, const LoadedSite& loaded) {
  Roster roster{.ledger = existing.ledger};
  for (const Station& station : layout.stations)
    placeAt(station, loaded, roster.stations.emplace_back(StationRecord{.change = Change::added}),
            roster.ledger);
  roster.stations.insert(roster.stations.end(), existing.stations.begin(), existing.stations.end());
  return roster;
}

/// Makes the range that was found the scene's own, rounded up to a millimetre on the ground. A
/// setback that no footprint called for stays if it is below that.
void takeRange(double found, Scene& scene) {
  StationType& type = scene.rules.types.front();
  type.range = std::ceil(1000 * scene.crs.groundRange(found) - 1e-6) / 1000;
  if (type.setback >= type.range) type.setback = 0;
  scene.site.types.front().range = scene.crs.mapRange(type.range);
  scene.site.types.front().setback = scene.crs.mapSetback(type.setback);
}

/// The survey's cells err towards unreachable, and here they must excuse nothing.
void withdrawExcuses(Survey& survey, const Site& site) {
  survey.unreachableDemand.runs.clear();
  survey.demandWindow = {};
  if (!site.demand.empty()) return;
  survey.unreachable.runs.clear();
  survey.underReached.runs.clear();
  survey.feasible = true;
  if (survey.neededRange)
    survey.neededRange = std::min(*survey.neededRange, site.types.front().range);
}

/// `given` is the request before it got an implied goal.
PlaceResult settled(Roster roster, Layout layout, const PlaceRequest& given,
                    const LoadedSite& loaded, std::shared_ptr<const Auditor> auditor,
                    Monitor& monitor) {
  const PlaceRequest request = withGoal(given);
  monitor.beginStep(tr("Auditing the layout"), 91);
  const Scene& scene = *loaded.scene;
  numberTheRest(roster);
  warnOfProblemStations(roster, monitor);
  AuditResult audit = SiteAudit(loaded, request.options, layout.survey, monitor, std::move(auditor))
                          .settle(std::move(roster), request.wantsShares, monitor);
  if (const std::optional<bool> feasible = audit.findings.figures.feasible) {
    layout.survey.feasible = *feasible;
    layout.survey.neededRange.reset();
  }
  const bool groundMatters =
      !scene.isAreaOfDemand && !asksForAllDemand(scene.site, request.options);
  describeSurvey(scene, layout.survey,
                 groundMatters ? unreachableOf(scene, layout.survey, audit.findings, monitor)
                               : std::vector<Gap>(),
                 monitor);
  describeLayout(scene, layout, monitor);
  if (!scene.site.sight) describeGuarantee(request.options.method, layout.guarantee, monitor);
  describeFindings(scene, audit.findings, monitor);
  if (const std::string reason = whyNoRoom(scene.site, request.options); reason.empty()) {
    describeRoom(audit.findings, monitor);
  } else {
    request.wantsSiting ? monitor.warn(reason) : monitor.inform(reason);
  }
  warnOfMissedTarget(audit.findings, request.options, given.options.targetShare.has_value(),
                     scene.site, monitor);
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
    refuseMisfitCapacity(scene, {}, request.options);
    validate(scene.site, request.options);
  });
  const Scene& scene = *loaded.scene;
  const Roster existing = existingStationsOf(request, loaded, monitor);
  warnOfCapacityOfCandidates(loaded, monitor);

  monitor.beginStep(tr("Rasterizing and placing stations"), 90);
  const std::shared_ptr<const Auditor> auditor = auditorInSight(loaded, monitor);
  Layout layout;
  workOn(scene, monitor, [&](const Control& control) {
    layout = solve(scene.site,
                   measuredBy(auditor.get(), optionsLeft(request.options, start), loaded,
                              existing.stations, control),
                   control);
  });

  Roster roster = rosterOf(layout, existing, loaded);
  return settled(std::move(roster), std::move(layout), given, loaded, auditor, monitor);
}

PlaceResult placeWithLeastRange(const PlaceRequest& given, Monitor& monitor) {
  const auto start = std::chrono::steady_clock::now();
  PlaceRequest request = given;
  request.site.seeksRange = true;
  requireArea(request.site);
  if (request.options.maxStations.value_or(0) < 1)
    throw Refusal(tr("MAX_STATIONS is how many stations there are. Give 1 or more."));
  monitor.limitThreads(request.threads);

  const LoadedSite loaded = loadSite(request.site, monitor, 10);
  Scene& scene = *loaded.scene;
  const Roster existing = existingStationsOf(request, loaded, monitor);
  if (hasCapacity(scene.site)) {
    throw Refusal(
        tr("The least range takes no capacity, and the stations of EXISTING have one. Delete their "
           "field load."));
  }
  if (scene.site.footprints.empty()) scene.site.types.front().setback = 0;

  monitor.beginStep(tr("Searching for the least range"), 90);
  LeastRange found;
  workOn(scene, monitor, [&](const Control& control) {
    found = leastRange(scene.site, optionsLeft(request.options, start), control);
  });
  takeRange(found.range, scene);
  withdrawExcuses(found.layout.survey, scene.site);
  monitor.inform(tr("Least range found: %1 m. It is not proven to be the least.",
                    scene.rules.types.front().range));

  request.options.maxStations.reset();
  Roster roster = rosterOf(found.layout, existing, loaded);
  return settled(std::move(roster), std::move(found.layout), request, loaded, nullptr, monitor);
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
  const auto refuseCapacity = [](const Scene& scene) {
    if (hasCapacity(scene.site)) throw cannotReplan("CAPACITY");
  };
  const LoadedSite loaded = loadSite(site, monitor, 10, [&](const Scene& scene) {
    refuseCapacity(scene);
    validate(scene.site, options);
  });
  Scene& scene = *loaded.scene;
  Replanning replanning(request, site, loaded, monitor);
  refuseCapacity(scene);

  monitor.beginStep(tr("Closing the gaps"), 90);
  const std::shared_ptr<const Auditor> auditor = auditorInSight(loaded, monitor);
  Repair mended;
  workOn(scene, monitor, [&](const Control& control) {
    mended = repair(
        replanning.site(), replanning.planned(),
        measuredBy(auditor.get(), optionsLeft(options, start), loaded, replanning.fixed(), control),
        control);
  });

  PlaceResult result =
      settled(replanning.rosterAfter(mended), mended.layout, given.place, loaded, auditor, monitor);
  describeChanges(result.audit.findings, monitor);
  return result;
}

}  // namespace stationlayout::engine
