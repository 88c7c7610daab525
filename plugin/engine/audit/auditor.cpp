#include "engine/audit/auditor.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <mutex>
#include <utility>

#include "engine/audit/cohort_shares.h"
#include "engine/audit/demand_cover.h"
#include "engine/audit/legality.h"
#include "engine/audit/network.h"
#include "engine/audit/region.h"
#include "engine/audit/shares.h"
#include "engine/audit/sight_cover.h"
#include "engine/base/tasks.h"
#include "engine/geometry/geos.h"
#include "engine/geometry/shapes.h"
#include "engine/input/datum.h"

namespace stationlayout::engine {
namespace {

/// Longitudes and latitudes, for any thread.
class LonLatFinder {
 public:
  explicit LonLatFinder(const MetricCrs& crs) : convert_(crs) {}

  template <class Row>
  void setPlaces(std::vector<Row>& rows, Point Row::* position) const {
    const std::lock_guard lock(mutex_);
    for (Row& row : rows) row.place = convert_(row.*position);
  }

 private:
  LonLatConverter convert_;
  mutable std::mutex mutex_;
};

void putLargestFirst(std::vector<Gap>& gaps) {
  std::ranges::stable_sort(gaps, std::greater(), &Gap::area);
}

void putInOrderOfStations(Findings& findings) {
  std::map<int, std::size_t> rank;
  for (const StationRecord& station : findings.stations) rank.emplace(station.number, rank.size());
  std::ranges::stable_sort(findings.violations, {},
                           [&](const Violation& violation) { return rank[violation.station]; });
}

Figures figuresOf(const Findings& findings, double area) {
  Figures figures{.area = area};
  for (const StationRecord& station : findings.stations) {
    ++(station.existing ? figures.existingStations : figures.newStations);
  }
  for (const Gap& gap : findings.gaps) figures.uncoveredArea += gap.area;
  figures.coveredPercent =
      findings.gaps.empty()
          ? 100
          : std::clamp(100 * (1 - figures.uncoveredArea / area), 0.0, std::nextafter(100.0, 0.0));
  return figures;
}

/// It is 1 only if none is left.
double shareOfDemand(const Site& site, std::span<const Unserved> unserved) {
  if (unserved.empty()) return 1;
  // With more digits, as a small share is the difference of two sums that are nearly equal.
  long double total = 0;
  long double missed = 0;
  for (const Demand& demand : site.demand) total += demand.weight;
  for (const Unserved& entry : unserved) missed += entry.missed;
  return std::clamp(static_cast<double>((total - missed) / total), 0.0, 1 - 1e-15);
}

}  // namespace

struct Auditor::Indexes {
  Indexes(std::shared_ptr<const Scene> shared, const Tasks& tasks)
      : scene(std::move(shared)),
        area(scene->site.area, tasks),
        legality(*scene, area, tasks),
        lonLatFinder(scene->crs) {
    if (scene->site.sight) sight.emplace(scene, tasks);
  }

  std::shared_ptr<const Scene> scene;
  Region area;
  Legality legality;
  LonLatFinder lonLatFinder;
  mutable std::optional<SightCover> sight;
  mutable std::mutex sightMutex;
  ReachableGround reachable;
};

Auditor::Auditor(std::shared_ptr<const Scene> scene, const Control& control)
    : indexes_(std::make_unique<Indexes>(std::move(scene), Tasks(control))) {}

Auditor::~Auditor() = default;

const Scene& Auditor::scene() const { return *indexes_->scene; }

const Legality& Auditor::legality() const { return indexes_->legality; }

Findings Auditor::judge(std::vector<StationRecord> stations, const AuditOptions& options,
                        const Control& control) const {
  const Tasks tasks(control);
  Findings findings{.stations = std::move(stations)};
  const Network network(scene(), indexes_->area, findings.stations, tasks);

  findings.violations =
      tasks.collect<Violation>(findings.stations.size(), 32, [&](std::size_t i, auto& found) {
        StationRecord& station = findings.stations[i];
        station.clearance = indexes_->legality.clearanceOf(station.position);
        indexes_->legality.addViolations(station, found);
        network.addSeparationViolations(i, found);
      });
  if (options.maxOverlap) {
    std::ranges::move(network.overlapViolations(*options.maxOverlap),
                      std::back_inserter(findings.violations));
    putInOrderOfStations(findings);
  }
  tasks.report(0.3);

  double area = indexes_->area.area();
  const Site& site = scene().site;
  const bool hasDemand = !site.demand.empty();
  std::optional<ServiceCover> service;
  if (std::optional<SightCover>& sight = indexes_->sight) {
    const std::lock_guard lock(indexes_->sightMutex);
    sight->take(findings.stations, network.zones(), tasks);
    findings.gaps = sight->gaps(tasks);
    area = sight->openArea();
    findings.unserved = sight->unserved(tasks);
  } else if (site.serviceAreas) {
    service.emplace(scene(), findings.stations,
                    options.survey ? indexes_->reachable.of(site, *options.survey, tasks) : nullptr,
                    tasks);
    findings.gaps =
        service->gaps(options.partialCover ? Gap::Reason::budget : Gap::Reason::uncovered);
  } else {
    findings.gaps = network.gaps(options);
  }
  if (hasDemand && !site.sight) {
    const DemandCover demand(scene(), network, service ? &*service : nullptr, options, tasks);
    findings.unserved = isLimitedByCapacity(site, findings.stations)
                            ? demand.unservedByFlow(findings.stations)
                            : demand.unserved();
  }
  putLargestFirst(findings.gaps);
  tasks.report(0.8);

  findings.figures = figuresOf(findings, scene().crs.groundArea(area));
  if (service) findings.figures.feasible = service->isFeasible();
  if (hasDemand) findings.figures.demandPercent = 100 * shareOfDemand(site, findings.unserved);
  std::ranges::stable_sort(findings.unserved, std::greater(), &Unserved::missed);
  indexes_->lonLatFinder.setPlaces(findings.unserved, &Unserved::position);
  indexes_->lonLatFinder.setPlaces(findings.stations, &StationRecord::position);
  indexes_->lonLatFinder.setPlaces(findings.violations, &Violation::position);
  indexes_->lonLatFinder.setPlaces(findings.gaps, &Gap::inside);
  tasks.report(1);
  return findings;
}

std::vector<Violation> Auditor::violationsOf(std::span<const StationRecord> stations,
                                             const Control& control) const {
  const Tasks tasks(control);
  const Network network(scene(), indexes_->area, stations, tasks);
  std::vector<Violation> violations;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    tasks.checkpoint(i);
    indexes_->legality.addViolations(stations[i], violations);
    network.addSeparationViolations(i, violations);
  }
  indexes_->lonLatFinder.setPlaces(violations, &Violation::position);
  return violations;
}

double Auditor::shareSeenBy(std::vector<StationRecord> stations, const Control& control) const {
  const Tasks tasks(control);
  const std::lock_guard lock(indexes_->sightMutex);
  SightCover& sight = indexes_->sight.value();
  sight.take(stations, Network(scene(), indexes_->area, stations, tasks).zones(), tasks);
  if (!scene().site.demand.empty()) return shareOfDemand(scene().site, sight.unserved(tasks));
  return sight.openArea() > 0 ? 1 - sight.unseenArea(tasks) / sight.openArea() : 1;
}

void Auditor::measure(std::vector<StationRecord>& stations) const {
  for (StationRecord& station : stations)
    station.clearance = indexes_->legality.clearanceOf(station.position);
  indexes_->lonLatFinder.setPlaces(stations, &StationRecord::position);
}

std::vector<ShareAtCount> Auditor::sharesWhileBuilding(std::span<const StationRecord> stations,
                                                       const Control& control) const {
  const Tasks tasks(control);
  const Network network(scene(), indexes_->area, stations, tasks);
  if (std::optional<SightCover>& sight = indexes_->sight) {
    const std::lock_guard lock(indexes_->sightMutex);
    std::vector<StationRecord> seeing(stations.begin(), stations.end());
    sight->take(seeing, network.zones(), tasks);
    return sight->sharesWhileBuilding(seeing, tasks);
  }
  const Site& site = scene().site;
  if (site.demand.empty() || !std::ranges::all_of(site.demand, isPoint)) {
    if (site.serviceAreas) return {};
    return engine::sharesWhileBuilding(site, site.demand, stations, network.zones(), tasks);
  }
  const Cohorts cohorts(site.demand, reachesOf(site, stations, network.zones(), tasks), tasks);
  if (site.redundancy == 1) return sharesOfCohorts(cohorts, stations, tasks);
  std::vector<Demand> examples;
  examples.reserve(cohorts.all.size());
  for (const Cohort& cohort : cohorts.all)
    examples.push_back({{{{cohort.example}}}, cohort.weight});
  return engine::sharesWhileBuilding(site, examples, stations, network.zones(), tasks);
}

std::optional<std::variant<Violation, Gap, Unserved>> breachOfContract(const Findings& findings) {
  for (const Violation& violation : findings.violations) {
    if (!violation.tolerated) return violation;
  }
  for (const Gap& gap : findings.gaps) {
    if (!isExcused(gap.reason)) return gap;
  }
  for (const Unserved& entry : findings.unserved) {
    if (entry.isFault) return entry;
  }
  return std::nullopt;
}

std::vector<Gap> unreachableGround(const Scene& scene, const Survey& survey,
                                   const Control& control) {
  const Tasks tasks(control);
  const geos::Prepared area(geos::multiPolygonOf(scene.site.area));
  std::vector<Gap> gaps;
  const auto addInArea = [&](const Polygon& cells, Gap::Reason reason) {
    tasks.checkpoint();
    geos::Geometry ground = geos::from(cells);
    if (!area.covers(ground)) ground = geos::intersection(ground, area.geometry());
    for (Polygon& outline : geos::polygonsIn(ground)) {
      const double size = scene.crs.groundArea(areaOf(outline));
      const Point inside = geos::pointInside(geos::from(outline));
      gaps.push_back({std::move(outline), size, reason, inside});
    }
  };

  const std::vector<Polygon> unreachable = polygonsOf(survey.unreachable, control);
  for (const Polygon& cells : unreachable) addInArea(cells, Gap::Reason::unreachable);
  const BoxIndex index(
      unreachable.size(), [&](std::size_t i) { return boxOf(unreachable[i]); }, tasks);
  for (const Polygon& cells : polygonsOf(survey.underReached, control)) {
    std::vector<Polygon> within;
    for (const std::size_t i : index.meeting(boxOf(cells))) within.push_back(unreachable[i]);
    const geos::Geometry rest = geos::difference(geos::from(cells), geos::multiPolygonOf(within));
    for (const Polygon& part : geos::polygonsIn(rest)) addInArea(part, Gap::Reason::tooFewCanReach);
  }
  putLargestFirst(gaps);
  if (!gaps.empty()) LonLatFinder(scene.crs).setPlaces(gaps, &Gap::inside);
  return gaps;
}

}  // namespace stationlayout::engine
