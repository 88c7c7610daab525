#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "engine/jobs/jobs.h"
#include "engine/jobs/messages.h"
#include "engine/jobs/station_records.h"
#include "engine/jobs/summaries.h"

namespace stationlayout::engine {
namespace {

void checkOptions(const PlaceRequest& request, Monitor& monitor) {
  const Options& options = request.options;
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

std::vector<StationRecord> recordsOf(const Layout& layout, const LoadedSite& loaded,
                                     const StationRows& existing) {
  std::vector<StationRecord> records;
  for (const Station& station : layout.stations) {
    const StationType& type = loaded.scene->rules.types.at(station.type);
    StationRecord record{.number = static_cast<int>(records.size()) + 1,
                         .type = loaded.typeNames.empty() ? "" : loaded.typeNames[station.type],
                         .position = station.position,
                         .range = type.range,
                         .setback = type.setback};
    if (station.candidate) record.source = loaded.scene->candidateIds.at(*station.candidate);
    records.push_back(std::move(record));
  }
  appendExisting(records, existing.rows, loaded);
  return records;
}

void warnOfMissedTarget(const Figures& figures, const Options& options, Monitor& monitor) {
  const double reached = figures.demandPercent.value_or(figures.coveredPercent);
  if (!options.targetShare || reached >= 100 * *options.targetShare - 1e-9) return;
  monitor.warn(
      tr("TARGET_PERCENT was not reached: the layout covers %1. The rest is out of range of the "
         "permitted positions, or in the fringe of such ground.",
         percent(reached)));
}

}  // namespace

PlaceResult place(const PlaceRequest& request, Monitor& monitor) {
  const auto start = std::chrono::steady_clock::now();
  requireArea(request.site);
  checkOptions(request, monitor);
  monitor.limitThreads(request.threads);

  Options options = request.options;
  LoadedSite loaded = loadSite(request.site, monitor, 10,
                               [&](const Scene& scene) { validate(scene.site, options); });
  const Scene& scene = *loaded.scene;
  const StationRows existing = existingOf(loaded);
  warnOfOwnRanges(request.site, loaded, existing, monitor);

  monitor.beginStep(tr("Rasterizing and placing stations"), 90);
  if (options.timeLimit) {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    options.timeLimit = std::max(0.0, *options.timeLimit - spent.count());
  }
  Layout layout;
  workOn(scene, monitor,
         [&](const Control& control) { layout = solve(scene.site, options, control); });

  monitor.beginStep(tr("Auditing the layout"), 95);
  AuditResult audit = SiteAudit(loaded, options, layout.survey, monitor)
                          .judge(recordsOf(layout, loaded, existing), request.wantsShares, monitor);
  refuseBreach(audit.findings);

  describeSurvey(scene, layout.survey, monitor);
  describeLayout(scene, layout, monitor);
  describeGuarantee(options.method, layout.guarantee, monitor);
  describeFindings(audit.findings, monitor);
  warnOfMissedTarget(audit.findings.figures, options, monitor);
  return {std::move(audit), std::move(layout), std::move(loaded.candidates)};
}

}  // namespace stationlayout::engine
