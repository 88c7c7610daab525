// What the solver is given: the ground, what stands on it, and the stations to be had.
//
// Polygons are taken as valid: the solver repairs nothing and knows no coordinate systems.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "stationlayout/bindings.h"
#include "stationlayout/geometry.h"

namespace stationlayout {

struct Footprint {
  Polygon outline;
  /// This building's own setback. It replaces the station's; where there are several station
  /// types, the larger of the two applies.
  std::optional<double> setback;
  /// With `Site::sight`. Empty: it blocks at any height.
  std::optional<double> height = {};
};

/// What matters of a station only with `Site::sight`.
struct Mount {
  /// Above flat ground, and no less than the receiver's.
  double height = 6;
  /// Within this distance it reaches open ground whatever stands between.
  double blockedRange = 0;

  friend bool operator==(const Mount&, const Mount&) = default;
};

/// Buildings block: a point in range is reached only if the straight line to it passes through
/// none. The ground to cover is the area less the footprints.
struct Sight {
  double receiverHeight = 1.5;
};

/// Requires 0 <= setback < range and cost > 0.
struct StationType {
  double range = 200;
  double setback = 20;
  double cost = 1;
  Mount mount = {};
  /// The most weight of demand that one station serves. Empty: any. A point's weight may be split
  /// among the stations that reach it, and a share is then the maximum flow.
  ///
  /// It needs demand that is all points, a budget or a target share, a redundancy of 1, and neither
  /// sight nor an overlap cap. A candidate takes one station; elsewhere several may share a spot.
  std::optional<double> capacity = {};
};

/// Counts towards cover wherever it stands.
struct ExistingStation {
  Point position;
  double range = 200;
  Mount mount = {};
  /// As `StationType::capacity`.
  std::optional<double> capacity = {};
};

/// Something worth covering. A polygon counts in proportion to its covered area; a polygon of one
/// vertex is a point. Demand outside the area counts like any other.
struct Demand {
  Polygon place;
  double weight = 1;
};

/// Round ground that needs cover but takes no station, such as a carriageway about its centre line.
struct Closure {
  Polygon core;
  double radius = 0;
};

struct Site {
  /// The ground to cover. The polygons must not overlap.
  std::vector<Polygon> area;
  std::vector<Footprint> footprints;
  /// The form of the ground that a station reaches.
  Shape shape = Shape::circle;
  /// At least one. With several, the total cost is minimised instead of the count.
  std::vector<StationType> types = {StationType{}};
  /// The side of a keep-out cell. Empty: `defaultResolution`.
  std::optional<double> resolution;

  /// Ground that needs cover but takes no station.
  std::vector<Polygon> noGo;
  std::vector<ExistingStation> existing;
  /// If set, the only permitted positions. They are judged on the exact geometry, not on cells.
  std::optional<std::vector<Point>> candidates;
  /// What `Options::maxStations` and `Options::targetShare` count. Empty: the area.
  std::vector<Demand> demand;

  /// How many stations must reach each point, from 1 to `Limits::redundancy`.
  int redundancy = 1;
  /// With a redundancy above 1, the least straight-line distance from a new station to any other.
  /// Existing stations closer to each other than this count as one.
  double separation = 10;

  /// The form of the zone that must hold no building. Empty: the same as `shape`.
  std::optional<Shape> hazardShape = {};

  /// The only ground to stand on, in place of the area. The polygons must not overlap.
  std::optional<std::vector<Polygon>> allowed = {};
  std::vector<Closure> closures = {};
  /// Each new station may be built this far from its position, all at once, and the layout is still
  /// safe and complete. The survey and the lower bound are those of that stricter problem. Twice
  /// the tolerance must be less than each range less its setback.
  double tolerance = 0;

  /// It needs circles, and a budget or a target share. A tolerance then keeps stations safe, and
  /// promises nothing of what they see. The survey has only the keep-out and the unusable
  /// candidates.
  std::optional<Sight> sight = {};

  /// For each of the `candidates`, the ground that it reaches, outline included, in place of a
  /// range. Its polygons may overlap. A full cover leaves nothing that a usable candidate reaches,
  /// but for slivers under a micrometre wide. The survey has only the keep-out and the unusable
  /// candidates.
  ///
  /// It needs one type, whose range only scales the keep-out's cells, a redundancy of 1, and no
  /// sight, tolerance, overlap cap or existing stations.
  std::optional<std::vector<std::vector<Polygon>>> serviceAreas = {};
};

inline bool hasCapacity(const Site& site) {
  const auto isLimited = [](const auto& station) { return station.capacity.has_value(); };
  return std::ranges::any_of(site.types, isLimited) ||
         std::ranges::any_of(site.existing, isLimited);
}

inline const std::vector<Polygon>& standingGroundOf(const Site& site) {
  return site.allowed ? *site.allowed : site.area;
}

inline Shape hazardShapeOf(const Site& site) { return site.hazardShape.value_or(site.shape); }

}  // namespace stationlayout

template <>
struct std::tuple_size<stationlayout::Footprint>
    : stationlayout::BoundMembers<&stationlayout::Footprint::outline,
                                  &stationlayout::Footprint::setback> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, stationlayout::Footprint>
    : stationlayout::BoundMember<kIndex, stationlayout::Footprint> {};

template <>
struct std::tuple_size<stationlayout::StationType>
    : stationlayout::BoundMembers<&stationlayout::StationType::range,
                                  &stationlayout::StationType::setback,
                                  &stationlayout::StationType::cost> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, stationlayout::StationType>
    : stationlayout::BoundMember<kIndex, stationlayout::StationType> {};

template <>
struct std::tuple_size<stationlayout::ExistingStation>
    : stationlayout::BoundMembers<&stationlayout::ExistingStation::position,
                                  &stationlayout::ExistingStation::range> {};
template <std::size_t kIndex>
struct std::tuple_element<kIndex, stationlayout::ExistingStation>
    : stationlayout::BoundMember<kIndex, stationlayout::ExistingStation> {};
