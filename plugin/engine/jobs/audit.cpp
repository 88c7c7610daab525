#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/jobs/jobs.h"
#include "engine/jobs/station_records.h"
#include "engine/jobs/summaries.h"

namespace stationlayout::engine {
namespace {

/// What can be reached depends on the stations that are to be had, and on those that stand. In an
/// audit it is the layout that tells both.
void fitSiteTo(std::span<const StationRecord> stations, LoadedSite& loaded) {
  Site& site = loaded.scene->site;
  const MetricCrs& crs = loaded.scene->crs;
  const auto first = std::ranges::find(stations, false, &StationRecord::existing);
  if (loaded.typeNames.empty() && first != stations.end()) {
    site.types = {{crs.mapRange(first->range), crs.mapSetback(first->setback)}};
  }
  site.existing.clear();
  loaded.scene->existingIds.clear();
  for (const StationRecord& station : stations) {
    if (!station.existing) continue;
    site.existing.push_back({station.position, crs.mapRange(station.range)});
    loaded.scene->existingIds.push_back(*station.source);
  }
}

void warnOfStationsOffCandidates(const Site& site, const Findings& findings, Monitor& monitor) {
  if (!site.candidates) return;
  constexpr double kSamePlace = 0.05;
  std::vector<Point> candidates = *site.candidates;
  std::ranges::sort(candidates, {}, &Point::x);
  std::vector<std::int64_t> numbers;
  for (const StationRecord& station : findings.stations) {
    const Point at = station.position;
    const bool onOne =
        std::any_of(std::ranges::lower_bound(candidates, at.x - kSamePlace, {}, &Point::x),
                    std::ranges::upper_bound(candidates, at.x + kSamePlace, {}, &Point::x),
                    [&](Point candidate) { return std::abs(candidate.y - at.y) <= kSamePlace; });
    if (!onOne && !station.existing) numbers.push_back(station.number);
  }
  if (numbers.empty()) return;
  monitor.warn(tr("Stations that stand on none of the CANDIDATES: %1 (numbers %2).", numbers.size(),
                  listOf(numbers)));
}

}  // namespace

AuditResult audit(const AuditRequest& request, Monitor& monitor) {
  requireArea(request.site);
  LoadedSite loaded = loadSite(request.site, monitor, 50);
  const Scene& scene = *loaded.scene;
  StationRows read = readStations(scene.stations, loaded.stations);
  std::vector<StationRecord> stations = recordsOf(read, request.site, loaded, GivenSizes::overrule);
  for (const std::string& warning : read.warnings) monitor.warn(warning);
  if (stations.empty()) monitor.warn(tr("STATIONS has no points. Check the layer and its filter."));
  const double setback = stations.empty()
                             ? scene.rules.types.front().setback
                             : std::ranges::min(stations, {}, &StationRecord::setback).setback;
  for (const std::string& warning : datumWarnings(scene.datumDoubts, setback))
    monitor.warn(warning);
  appendExisting(stations, existingOf(loaded).rows, loaded);
  fitSiteTo(stations, loaded);

  monitor.beginStep(tr("Auditing the layout"), 90);
  std::optional<Survey> survey;
  if (request.site.resolution) survey = surveyOf(scene, monitor);
  AuditResult result =
      SiteAudit(loaded, {.maxOverlap = request.maxOverlap}, std::move(survey), monitor)
          .judge(std::move(stations), request.wantsShares, monitor);
  const Findings& findings = result.findings;
  monitor.inform(
      tr("Stations: %1. Violations: %2.", findings.stations.size(), findings.violations.size()));
  describeFindings(findings, monitor);
  warnOfStationsOffCandidates(scene.site, findings, monitor);
  return result;
}

LiveCheck::LiveCheck(const PlaceRequest& request, Monitor& monitor)
    : request_{.range = request.site.range, .setback = request.site.setback} {
  requireArea(request.site);
  loaded_ = loadSite(request.site, monitor, 60);
  audit_.emplace(loaded_, request.options, surveyOf(*loaded_.scene, monitor), monitor);
}

AuditResult LiveCheck::check(const Source& stations, bool wantsShares, Monitor& monitor) const {
  Attributes attributes;
  Layer layer = readLayer(stations, Role::stations, {}, monitor, &attributes);
  StationRows read = readStations(spotsOf(std::move(layer), *loaded_.scene), attributes);
  return audit_->judge(recordsOf(read, request_, loaded_, GivenSizes::standIn), wantsShares,
                       monitor);
}

}  // namespace stationlayout::engine
