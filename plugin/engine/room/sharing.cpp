#include "engine/room/sharing.h"

#include <algorithm>

#include "engine/geometry/geos.h"
#include "engine/geometry/growing.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::engine {
namespace {

std::vector<Polygon> requiredGroundOf(const Site& site, const Survey& survey,
                                      const Findings& findings, const Tasks& tasks) {
  // A gap at the area's edge must leave no hairline along it.
  constexpr double kOverlap = 1e-4;
  if (findings.gaps.empty()) return site.area;
  std::vector<geos::Geometry> spared;
  spared.reserve(findings.gaps.size());
  for (const Gap& gap : findings.gaps)
    spared.push_back(geos::mitredBuffer(geos::from(gap.outline), kOverlap));
  // Without a part of the fringe, no station at the edge of a gap would have any room.
  const double range = std::ranges::min(site.types, {}, &StationType::range).range - site.tolerance;
  const double width = kFringe * range / 2;
  // GEOS is slow to buffer a jagged outline by several of its steps, so it gets only the rest.
  constexpr double kLeastRestInCells = 0.25;
  const int steps = static_cast<int>(width / survey.unreachable.cellSize - kLeastRestInCells);
  const double rest = width - steps * survey.unreachable.cellSize;
  const std::vector<Polygon> cells = polygonsOf(grownByCells(survey.unreachable, steps));
  const auto grow = [&](std::size_t i, std::vector<Polygon>& grown) {
    std::ranges::move(geos::polygonsIn(geos::mitredBuffer(geos::from(cells[i]), rest)),
                      std::back_inserter(grown));
  };
  for (const Polygon& grown : tasks.collect<Polygon>(cells.size(), 1, grow))
    spared.push_back(geos::from(grown));
  return geos::polygonsIn(geos::difference(geos::multiPolygonOf(site.area),
                                           geos::unionOf(geos::collectionOf(std::move(spared)))));
}

}  // namespace

Sharing::Sharing(const Auditor& auditor, const Survey& survey, const Findings& findings,
                 const Tasks& tasks)
    : auditor_(auditor),
      scene_(auditor.scene()),
      tasks_(tasks),
      required_(requiredGroundOf(scene_.site, survey, findings, tasks), tasks),
      nearGround_(findings.stations.size(), NearGround(required_)),
      walls_(findings.stations.size()) {
  for (const StationRecord& station : findings.stations) {
    isPlanned_.push_back(!station.existing);
    // Where fewer stations must do, it is not known how many, so none there may leave.
    isHeld_.push_back(std::ranges::any_of(findings.gaps, [&](const Gap& gap) {
      return gap.reason == Gap::Reason::tooFewCanReach &&
             signedDistance(station.position, gap.outline, scene_.site.shape) < reachOf(station);
    }));
  }
}

double Sharing::toleranceOf(const StationRecord& station) const {
  return scene_.crs.mapSetback(station.tolerance);
}

double Sharing::reachOf(const StationRecord& station) const {
  return scene_.crs.mapRange(station.range) - toleranceOf(station);
}

void Sharing::shareAmong(std::span<const StationRecord> stations, std::span<const double> claims) {
  const Site& site = scene_.site;
  std::vector<Zone> zones;
  bool isListed = !listedAt_.empty();
  for (std::size_t i = 0; i < stations.size(); ++i) {
    zones.push_back({stations[i].position, reachOf(stations[i]) - claims[i], site.shape});
    isListed = isListed && distance(listedAt_[i], stations[i].position) < kListingMargin;
  }
  if (!isListed) {
    const auto boxAt = [&](std::size_t i) {
      return Box::around(stations[i].position, reachOf(stations[i]) + kListingMargin);
    };
    const BoxIndex index(zones.size(), boxAt, tasks_);
    neighbours_.resize(zones.size());
    listedAt_.resize(zones.size());
    for (std::size_t i = 0; i < zones.size(); ++i) {
      listedAt_[i] = stations[i].position;
      neighbours_[i] = index.meeting(boxAt(i));
      std::erase(neighbours_[i], i);
    }
  }
  if (site.redundancy == 1) {
    duties_ = dutiesOf(zones, isPlanned_, neighbours_, nearGround_, 1, tasks_);
    return;
  }
  // Two that stand too close for a redundancy count as one.
  std::vector<bool> counts(zones.size(), true);
  for (std::size_t i = 0; i < zones.size(); ++i) {
    counts[i] = isPlanned_[i] || std::ranges::none_of(neighbours_[i], [&](std::size_t other) {
                  return other < i && !isPlanned_[other] &&
                         distance(zones[i].centre, zones[other].centre) < site.separation;
                });
  }
  std::vector<std::vector<std::size_t>> helpers = neighbours_;
  for (auto& list : helpers) std::erase_if(list, [&](std::size_t i) { return !counts[i]; });
  duties_ = dutiesOf(zones, isPlanned_, helpers, nearGround_, site.redundancy, tasks_);
}

double Sharing::overreachOf(std::size_t index, const StationRecord& station) const {
  double farthest = 0;
  for (const Point corner : duties_[index])
    farthest = std::max(farthest, distance(corner, station.position, scene_.site.shape));
  return farthest - reachOf(station);
}

/// Two planned stations share the ground that their separation leaves between them.
void Sharing::addSeparation(std::size_t index, std::span<const StationRecord> stations,
                            Pen& pen) const {
  const StationRecord& station = stations[index];
  for (const std::size_t other : neighbours_[index]) {
    const Point away = minus(station.position, stations[other].position);
    if (norm(away) == 0) continue;
    const double margin = toleranceOf(station);
    const double spare =
        norm(away) - scene_.site.separation - margin - toleranceOf(stations[other]);
    const Point normal{away.x / norm(away), away.y / norm(away)};
    const double depth = margin + (isPlanned_[other] ? spare / 2 : spare);
    pen.sides.push_back(
        {normal, dot(normal, station.position) - depth, margin, {Pin::Kind::separation}});
  }
}

Pen Sharing::penOf(std::size_t index, std::span<const StationRecord> stations, double horizon) {
  const StationRecord& station = stations[index];
  const double range = scene_.crs.mapRange(station.range);
  const double margin = toleranceOf(station);
  const Pin cover{Pin::Kind::cover};
  Pen pen;
  // Half a range keeps it apart from every station that is no neighbour.
  horizon = isHeld_[index] ? margin : std::min(horizon, range / 2);
  pen.discs.push_back({station.position, horizon, margin, isHeld_[index] ? cover : Pin()});
  for (const Point corner : isHeld_[index] ? Duty() : duties_[index]) {
    if (scene_.site.shape == Shape::circle) {
      pen.discs.push_back({corner, range, margin, cover});
      continue;
    }
    for (const Point normal : {Point{1, 0}, Point{-1, 0}, Point{0, 1}, Point{0, -1}})
      pen.sides.push_back({normal, dot(normal, corner) - range, margin, cover});
  }
  if (scene_.site.redundancy > 1) addSeparation(index, stations, pen);
  Walls& walls = walls_[index];
  std::ranges::copy(walls.sidesAround(station, horizon + 0.1, auditor_.legality(), scene_),
                    std::back_inserter(pen.sides));
  // A far horizon has thousands, and is asked for once.
  if (horizon >= range / 2) walls = {};
  return pen;
}

}  // namespace stationlayout::engine
