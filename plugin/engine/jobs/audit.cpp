#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/jobs/capacities.h"
#include "engine/jobs/combinations.h"
#include "engine/jobs/jobs.h"
#include "engine/jobs/station_records.h"
#include "engine/jobs/summaries.h"

namespace stationlayout::engine {
namespace {

/// What can be reached depends on the stations that are to be had, which the layout tells.
void takeTypeFrom(std::span<const StationRecord> stations, LoadedSite& loaded) {
  const MetricCrs& crs = loaded.scene->crs;
  const auto first = std::ranges::find(stations, false, &StationRecord::wasThere);
  if (!loaded.typeNames.empty() || first == stations.end()) return;
  StationType& type = loaded.scene->site.types.front();
  type.setback = crs.mapSetback(first->setback);
  type.range = loaded.scene->rules.hasRange ? crs.mapRange(first->range)
                                            : std::max(type.range, 2 * type.setback);
  type.mount = crs.mapMount(first->mount);
}

/// Whether the survey of one holds for the other, given that all else is the same.
bool haveSameFixtures(const Site& a, const Site& b) {
  const auto standing = [](const ExistingStation& s) {
    return std::tuple(s.position, s.range, s.mount, s.capacity);
  };
  const auto closed = [](const Closure& c) { return std::pair(c.core.rings[0][0], c.radius); };
  return std::ranges::equal(a.existing, b.existing, {}, standing, standing) &&
         std::ranges::equal(a.closures, b.closures, {}, closed, closed);
}

void warnOfStationsOffCandidates(const Site& site, const Findings& findings, Monitor& monitor) {
  if (!site.candidates) return;
  std::vector<Point> candidates = *site.candidates;
  std::ranges::sort(candidates, {}, &Point::x);
  std::vector<std::int64_t> numbers;
  for (const StationRecord& station : findings.stations) {
    const Point at = station.position;
    const bool onOne =
        std::any_of(std::ranges::lower_bound(candidates, at.x - kOnCandidate, {}, &Point::x),
                    std::ranges::upper_bound(candidates, at.x + kOnCandidate, {}, &Point::x),
                    [&](Point candidate) { return std::abs(candidate.y - at.y) <= kOnCandidate; });
    if (!onOne && (!station.existing || site.serviceAreas)) numbers.push_back(station.number);
  }
  if (numbers.empty()) return;
  monitor.warn(
      tr("Stations that stand on none of the CANDIDATES: %1 (numbers %2).", numbers.size(),
         listOf(numbers)) +
      (site.serviceAreas ? ' ' + tr("They have no service area, and reach nothing.") : ""));
}

}  // namespace

AuditResult audit(const AuditRequest& given, Monitor& monitor) {
  AuditRequest request = given;
  if (request.site.serviceAreas && !request.site.candidates)
    request.site.candidates = request.site.stations;
  requireArea(request.site);
  refuseMisfitGoal(request.site, {.maxOverlap = request.maxOverlap});
  LoadedSite loaded = loadSite(request.site, monitor, 50);
  const Scene& scene = *loaded.scene;
  StationRows read = readStations(scene.stations, loaded.stations);
  Roster roster = rosterOf(
      read, request.site, loaded,
      {true, true, request.site.stationHeight.has_value(), request.site.blockedRange.has_value()});
  takeCapacities(roster, loaded.stations, "STATIONS", request.site, loaded, true, read.warnings);
  findCandidates(roster, loaded.stations, loaded);
  const std::vector<StationRecord>& stations = roster.stations;
  for (const std::string& warning : read.warnings) monitor.warn(warning);
  if (stations.empty()) monitor.warn(tr("STATIONS has no points. Check the layer and its filter."));
  const double setback = stations.empty()
                             ? scene.rules.types.front().setback
                             : std::ranges::min(stations, {}, &StationRecord::setback).setback;
  for (const std::string& warning : datumWarnings(scene.datumDoubts, setback))
    monitor.warn(warning);
  appendExisting(roster, existingOf(existingRowsOf(loaded), request.site, loaded, monitor));
  numberTheRest(roster);
  warnOfProblemStations(roster, monitor);
  takeTypeFrom(stations, loaded);
  fitSiteTo(roster, *loaded.scene);
  refuseMisfitCapacity(scene, stations, {.maxOverlap = request.maxOverlap});

  monitor.beginStep(tr("Auditing the layout"), 90);
  std::optional<Survey> survey;
  if (request.site.resolution && !scene.site.sight) survey = surveyOf(scene, monitor);
  AuditResult result =
      SiteAudit(loaded, {.maxOverlap = request.maxOverlap}, std::move(survey), monitor)
          .judge(std::move(roster), request.wantsShares, monitor);
  const Findings& findings = result.findings;
  monitor.inform(
      tr("Stations: %1. Violations: %2.", findings.stations.size(), findings.violations.size()));
  describeFindings(scene, findings, monitor);
  warnOfStationsOffCandidates(scene.site, findings, monitor);
  return result;
}

LiveCheck::LiveCheck(const PlaceRequest& request, Monitor& monitor, Overruled overruled)
    : request_{.range = request.site.range,
               .setback = request.site.setback,
               .capacity = request.site.capacity},
      goal_(withImpliedGoal(request.options, request.site)),
      overruled_(overruled) {
  requireArea(request.site);
  refuseMisfitGoal(request.site, {.maxOverlap = goal_.maxOverlap});
  loaded_ = loadSite(request.site, monitor, 60);
  existing_ = existingOf(existingRowsOf(loaded_), request.site, loaded_, monitor);
}

AuditResult LiveCheck::check(const Source& stations, bool wantsShares, Monitor& monitor) {
  Attributes attributes;
  Layer layer = readLayer(stations, Role::stations, {}, monitor, &attributes);
  StationRows read = readStations(spotsOf(std::move(layer), *loaded_.scene), attributes);
  Roster roster = rosterOf(read, request_, loaded_, overruled_);
  takeCapacities(roster, attributes, "STATIONS", request_, loaded_, overruled_.capacity,
                 read.warnings);
  findCandidates(roster, attributes, loaded_);
  refuseMisfitCapacity(*loaded_.scene, roster.stations, goal_);

  // What is reachable depends on the stations that stand and on the refused sites.
  Roster fixtures = roster;
  appendExisting(fixtures, existing_);
  const Scene& scene = *loaded_.scene;
  Scene fitted{
      .crs = scene.crs, .site = {.closures = scene.site.closures}, .roadIds = scene.roadIds};
  fitSiteTo(fixtures, fitted);
  if (scene.site.sight) {
    // No survey excuses a gap here.
    if (!audit_) audit_.emplace(loaded_, goal_, std::nullopt, monitor);
  } else if (!audit_ || !haveSameFixtures(fitted.site, scene.site)) {
    audit_.reset();
    // Earlier results may still show the scene.
    if (loaded_.scene.use_count() > 1) loaded_.scene = std::make_shared<Scene>(scene);
    fitSiteTo(fixtures, *loaded_.scene);
    audit_.emplace(loaded_, goal_, surveyOf(*loaded_.scene, monitor), monitor);
  }
  return audit_->judge(std::move(roster), wantsShares, monitor);
}

}  // namespace stationlayout::engine
