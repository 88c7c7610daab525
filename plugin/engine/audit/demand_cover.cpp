#include "engine/audit/demand_cover.h"

#include <algorithm>
#include <utility>

#include "engine/audit/flow.h"
#include "engine/audit/patches.h"
#include "engine/audit/shares.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

using Reason = Gap::Reason;

/// A layout need not take a further station for this share of the total weight.
constexpr double kNegligibleShare = 2e-9;
/// Less than this share of the total is lost in adding the weights up.
constexpr double kRoundingShare = 1e-12;

Point pointOf(const Demand& demand) { return demand.place.rings[0][0]; }

}  // namespace

DemandCover::DemandCover(const Scene& scene, const Network& network, const ServiceCover* service,
                         const AuditOptions& options, const Tasks& tasks)
    : scene_(scene),
      network_(network),
      service_(service),
      options_(options),
      tasks_(tasks),
      hasFringe_(!std::ranges::all_of(scene.site.demand, isPoint)) {
  const Survey* survey = options.survey;
  if (survey == nullptr) return;
  const Site& site = scene.site;
  const double range = std::ranges::min(site.types, {}, &StationType::range).range - site.tolerance;
  unreachable_.emplace(std::vector{&survey->unreachableDemand}, range, site.shape);
  if (!survey->demandWindow.rings.empty()) window_ = boxOf(survey->demandWindow);
}

Unserved DemandCover::entryFor(std::size_t demand, double missed, Point position,
                               std::optional<Reason> excuse) const {
  const bool isRequired = options_.allDemand;
  const Reason otherwise =
      options_.partialCover && !isRequired ? Reason::budget : Reason::uncovered;
  return {scene_.demandIds[demand],
          scene_.site.demand[demand].weight,
          missed,
          excuse.value_or(otherwise),
          isRequired && !excuse,
          position};
}

std::optional<Reason> DemandCover::excuseFor(Point point) const {
  if (service_)
    return service_->isUnreachable(point) ? std::optional(Reason::unreachable) : std::nullopt;
  if (!unreachable_) return {};
  if (!window_.holds({point, point}) || unreachable_->isInCell(point, kTolerance))
    return scene_.site.redundancy == 1 ? Reason::unreachable : Reason::tooFewCanReach;
  return hasFringe_ && unreachable_->holds(point) ? std::optional(Reason::fringe) : std::nullopt;
}

std::optional<Reason> DemandCover::excuseFor(const Polygon& ground) const {
  if (service_)
    return service_->isUnreachable(ground) ? std::optional(Reason::unreachable) : std::nullopt;
  if (!unreachable_) return {};
  const bool jutsOut = !window_.holds(boxOf(ground));
  bool meetsCells = jutsOut;
  for (const Polygon& part :
       jutsOut ? geos::polygonsIn(geos::intersection(geos::from(ground), geos::from(window_)))
               : std::vector{ground}) {
    if (!unreachable_->holds(part, tasks_)) return {};
    meetsCells = meetsCells || unreachable_->meetsCells(part);
  }
  if (!meetsCells) return Reason::fringe;
  return scene_.site.redundancy == 1 ? Reason::unreachable : Reason::tooFewCanReach;
}

std::vector<Polygon> DemandCover::missedPiecesOf(const Polygon& place) const {
  if (service_) return service_->covered().outside(place);
  const int required = scene_.site.redundancy;
  std::vector<Polygon> pieces;
  for (Patch& patch : patchesOf(Region({&place, 1}, tasks_), network_.zonesMeeting(boxOf(place)),
                                kTolerance, {0, required - 1},
                                options_.allDemand ? Chords::fine : Chords::affordable, tasks_)) {
    if (required == 1 || !isHairline(patch.outline, patch.area))
      pieces.push_back(std::move(patch.outline));
  }
  return pieces;
}

std::optional<Unserved> DemandCover::judgePolygon(std::size_t demand) const {
  const auto& [place, weight] = scene_.site.demand[demand];
  double missed = 0;
  if (!service_) {
    missed = 1 - coveredShareOf(place, network_.zonesMeeting(boxOf(place)), scene_.site.redundancy,
                                tasks_);
    if (missed == 0) return {};
  }
  std::vector<Polygon> pieces = missedPiecesOf(place);
  if (pieces.empty()) return {};
  if (service_) {
    for (const Polygon& piece : pieces) missed += areaOf(piece) / areaOf(place);
  }
  // The largest piece without an excuse speaks for all, or else the largest.
  std::ranges::stable_sort(pieces, std::greater(),
                           [](const Polygon& piece) { return areaOf(piece); });
  const auto blamed =
      std::ranges::find_if(pieces, [&](const Polygon& piece) { return !excuseFor(piece); });
  const Polygon& shown = blamed == pieces.end() ? pieces.front() : *blamed;
  return entryFor(demand, weight * std::min(1.0, missed), geos::pointInside(geos::from(shown)),
                  blamed == pieces.end() ? excuseFor(shown) : std::nullopt);
}

std::vector<Unserved> DemandCover::unserved() const {
  const std::vector<Demand>& demand = scene_.site.demand;
  return tasks_.collect<Unserved>(
      demand.size(), hasFringe_ ? 8 : 256, [&](std::size_t i, auto& found) {
        if (!isPoint(demand[i])) {
          if (const std::optional<Unserved> entry = judgePolygon(i)) found.push_back(*entry);
          return;
        }
        const Point point = pointOf(demand[i]);
        const bool isServed =
            service_ ? service_->covered().holds(point, kTolerance)
                     : coveredShareOf(demand[i].place, network_.zonesMeeting({point, point}),
                                      scene_.site.redundancy, tasks_) == 1;
        if (!isServed) found.push_back(entryFor(i, demand[i].weight, point, excuseFor(point)));
      });
}

/// The usable candidates that have no station. Empty unless the site has one type, so that what
/// each would reach is known.
std::optional<Reaches> DemandCover::spareCandidates(std::span<const StationRecord> stations) const {
  const Site& site = scene_.site;
  if (!site.candidates || site.types.size() > 1) return {};
  std::vector<bool> isSpare(site.candidates->size(), true);
  for (const std::size_t i : options_.survey->unusableCandidates) isSpare[i] = false;
  for (const StationRecord& station : stations) {
    if (station.candidate) isSpare[*station.candidate] = false;
  }
  std::vector<Zone> zones;
  std::vector<std::span<const Polygon>> areas;
  for (std::size_t i = 0; i < isSpare.size(); ++i) {
    if (!isSpare[i]) continue;
    zones.push_back({(*site.candidates)[i], site.types.front().range - site.tolerance, site.shape});
    if (service_) areas.emplace_back((*site.serviceAreas)[i]);
  }
  return service_ ? Reaches(areas, 0, tasks_) : Reaches(zones, -kTolerance, tasks_);
}

std::vector<Unserved> DemandCover::unservedByFlow(std::span<StationRecord> stations) const {
  const std::vector<Demand>& demand = scene_.site.demand;
  const Cohorts cohorts(demand, reachesOf(scene_.site, stations, network_.zones(), tasks_), tasks_);
  const double negligible = kNegligibleShare * cohorts.totalWeight;
  std::vector<double> capacities;
  for (const StationRecord& station : stations)
    capacities.push_back(station.capacity.value_or(kInfinity));
  Flow flow = maximumFlow(cohorts, capacities, negligible);
  for (std::size_t i = 0; i < stations.size(); ++i) stations[i].load = flow.loads[i];

  const bool isJudged = options_.allDemand && options_.survey != nullptr;
  std::optional<Reaches> spare;
  if (isJudged && std::ranges::count(flow.isWanting, true) > 0) spare = spareCandidates(stations);
  bool couldRise = false;
  std::vector<Unserved> unserved;
  for (std::size_t i = 0; i < demand.size(); ++i) {
    tasks_.checkpoint(i);
    const std::size_t cohort = cohorts.ofPoint[i];
    const Point point = pointOf(demand[i]);
    if (isJudged && !couldRise && flow.isWanting[cohort] && demand[i].weight > negligible)
      couldRise = scene_.site.candidates ? spare && !spare->at(point).empty() : !excuseFor(point);
    if (cohorts.all[cohort].stations.empty()) {
      unserved.push_back(entryFor(i, demand[i].weight, point, excuseFor(point)));
    } else if (double& left = flow.missed[cohort]; left > kRoundingShare * cohorts.totalWeight) {
      // A cohort's shortfall goes to as few of its points as can bear it.
      unserved.push_back(
          entryFor(i, std::min(left, demand[i].weight), point, Reason::overCapacity));
      left -= unserved.back().missed;
    }
  }
  for (Unserved& entry : unserved)
    entry.isFault = couldRise && (entry.isFault || entry.reason == Reason::overCapacity);
  return unserved;
}

bool isLimitedByCapacity(const Site& site, std::span<const StationRecord> stations) {
  const auto isLimited = [](const auto& station) { return station.capacity.has_value(); };
  return std::ranges::any_of(site.types, isLimited) || std::ranges::any_of(stations, isLimited);
}

Reaches reachesOf(const Site& site, std::span<const StationRecord> stations,
                  std::span<const Zone> zones, const Tasks& tasks) {
  if (site.serviceAreas) return {serviceAreasOf(stations, site), kTolerance, tasks};
  return {zones, kTolerance, tasks};
}

}  // namespace stationlayout::engine
