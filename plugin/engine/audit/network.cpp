#include "engine/audit/network.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "engine/audit/fringe.h"
#include "engine/audit/patches.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

std::vector<Zone> zonesOf(std::span<const StationRecord> stations, const Scene& scene) {
  std::vector<Zone> zones;
  for (const StationRecord& station : stations) {
    const double range =
        scene.crs.mapRange(station.range) - scene.crs.mapSetback(station.tolerance);
    zones.push_back(
        {station.position, std::max(range, kTolerance), scene.site.shape, zones.size()});
  }
  return zones;
}

Point pointIn(const Patch& patch) { return geos::pointInside(geos::from(patch.outline)); }

/// Tells why a patch is left uncovered, or short of its redundancy.
class Excuses {
 public:
  Excuses(const Site& site, const AuditOptions& options, const Tasks& tasks)
      : partialCover_(options.partialCover), tasks_(tasks) {
    const Survey* survey = options.survey;
    if (survey == nullptr) return;
    const double range =
        std::ranges::min(site.types, {}, &StationType::range).range - site.tolerance;
    unreachable_.emplace(std::vector{&survey->unreachable}, range, site.shape);
    underReached_.emplace(std::vector{&survey->underReached, &survey->unreachable}, range,
                          site.shape);
  }

  Gap::Reason forUncovered(const Polygon& outline) const {
    if (unreachable_ && unreachable_->holds(outline, tasks_)) {
      return unreachable_->meetsCells(outline) ? Gap::Reason::unreachable : Gap::Reason::fringe;
    }
    return partialCover_ ? Gap::Reason::budget : Gap::Reason::uncovered;
  }

  Gap::Reason forShort(const Polygon& outline) const {
    if (underReached_ && underReached_->holds(outline, tasks_)) return Gap::Reason::tooFewCanReach;
    return partialCover_ ? Gap::Reason::budget : Gap::Reason::tooFewStations;
  }

 private:
  bool partialCover_;
  const Tasks& tasks_;
  std::optional<Fringe> unreachable_;
  std::optional<Fringe> underReached_;
};

}  // namespace

Network::Network(const Scene& scene, const Region& area, std::span<const StationRecord> stations,
                 const Tasks& tasks)
    : scene_(scene),
      area_(area),
      stations_(stations),
      tasks_(tasks),
      zones_(zonesOf(stations, scene)),
      index_(
          zones_.size(), [this](std::size_t i) { return zones_[i].box().grown(kTolerance); },
          tasks) {
  // A station too close to an earlier one that counts is no second station, but adds its ground.
  for (std::size_t i = 0; i < zones_.size(); ++i) {
    tasks.checkpoint(i);
    for (const std::size_t other : tooCloseTo(i)) {
      if (other > i || zones_[other].group != other) continue;
      zones_[i].group = other;
      break;
    }
  }
}

double Network::separationOf(std::size_t a, std::size_t b) const {
  return scene_.site.separation +
         scene_.crs.mapSetback(stations_[a].tolerance + stations_[b].tolerance);
}

std::vector<std::size_t> Network::tooCloseTo(std::size_t station) const {
  if (scene_.site.redundancy == 1) return {};
  const Point position = zones_[station].centre;
  const double farthest = scene_.site.separation + 2 * scene_.site.tolerance;
  std::vector<std::size_t> near = index_.meeting(Box::around(position, farthest));
  std::erase_if(near, [&](std::size_t i) {
    return i == station ||
           distance(zones_[i].centre, position) >= separationOf(station, i) - kTolerance;
  });
  return near;
}

void Network::addSeparationViolations(std::size_t station,
                                      std::vector<Violation>& violations) const {
  const StationRecord& record = stations_[station];
  if (record.wasThere()) return;
  for (const std::size_t i : tooCloseTo(station)) {
    const StationRecord& other = stations_[i];
    // The fault is that of the one that can still move, or else of the later one.
    if (record.existing == other.existing ? i > station && !other.wasThere() : record.existing)
      continue;
    const double apart = scene_.crs.groundClearance(distance(record.position, other.position));
    const double required = scene_.crs.groundClearance(separationOf(station, i));
    violations.push_back({.kind = Violation::Kind::separation,
                          .station = record.number,
                          .position = record.position,
                          .otherStation = other.number,
                          .distance = apart,
                          .required = required,
                          .shortfall = required - apart,
                          .tolerated = record.existing});
  }
}

std::vector<Gap> Network::gaps(const AuditOptions& options) const {
  // Where the contract hangs on a gap's outline, its chords must not stray past the fringe.
  const bool decisive = options.survey != nullptr && !options.partialCover;
  const Chords chords = decisive ? Chords::fine : Chords::affordable;
  std::vector<Patch> patches = patchesOf(area_, zones_, kTolerance, {0, 0}, chords, tasks_);
  const std::size_t uncovered = patches.size();
  if (const int required = scene_.site.redundancy; required > 1) {
    for (Patch& patch : patchesOf(area_, zones_, kTolerance, {1, required - 1}, chords, tasks_)) {
      if (!isHairline(patch.outline, patch.area)) patches.push_back(std::move(patch));
    }
  }
  const Excuses excuses(scene_.site, options, tasks_);
  std::vector<Gap> gaps(patches.size());
  tasks_.forEach(gaps.size(), 4, [&](std::size_t i) {
    Patch& patch = patches[i];
    gaps[i].area = scene_.crs.groundArea(patch.area);
    gaps[i].reason =
        i < uncovered ? excuses.forUncovered(patch.outline) : excuses.forShort(patch.outline);
    gaps[i].inside = pointIn(patch);
    gaps[i].outline = std::move(patch.outline);
  });
  return gaps;
}

std::vector<Violation> Network::overlapViolations(int cap) const {
  std::vector<Zone> each = zonesOf(stations_, scene_);
  std::vector<Violation> violations;
  for (const Patch& patch :
       patchesOf(area_, each, -kTolerance, {.least = cap + 1}, Chords::affordable, tasks_)) {
    tasks_.checkpoint();
    // Blames the station that reaches deepest into it, and a new one before any existing.
    const auto blame = [&](std::size_t i) {
      const Zone& zone = zones_[i];
      const double depth = zone.radius - signedDistance(zone.centre, patch.outline, zone.shape);
      return std::pair(depth > kTolerance / 2 && !stations_[i].existing, depth);
    };
    const StationRecord& station =
        stations_[std::ranges::max(index_.meeting(boxOf(patch.outline)), {}, blame)];
    violations.push_back({.kind = Violation::Kind::overlap,
                          .station = station.number,
                          .position = pointIn(patch),
                          .tolerated = station.existing});
  }
  return violations;
}

std::vector<Zone> Network::zonesMeeting(const Box& box) const {
  std::vector<Zone> near;
  for (const std::size_t zone : index_.meeting(box)) near.push_back(zones_[zone]);
  return near;
}

}  // namespace stationlayout::engine
