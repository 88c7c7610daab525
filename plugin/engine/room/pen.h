// The convex ground in which one station may stand, as the discs and half-planes that bound it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {

/// What lies near a moving station is listed with this many metres to spare, so that the list lasts
/// a while.
inline constexpr double kListingMargin = 3;

/// What a bound stands for.
struct Pin {
  enum class Kind { none, cover, building, road, noGo, edge, separation, refusedSite };

  Kind kind = Kind::none;
  FeatureId feature = 0;
};

/// The points `p` with `dot(normal, p) >= offset`.
struct HalfPlane {
  Point normal;
  double offset = 0;
  /// How far inside it the station's tolerance needs it to be.
  double margin = 0;
  Pin pin;

  double depthOf(Point p) const { return dot(normal, p) - offset; }
};

struct Disc {
  Point centre;
  double radius = 0;
  double margin = 0;
  Pin pin;

  double depthOf(Point p) const { return radius - distance(p, centre); }
};

/// The part of a convex ring that lies in a half-plane.
Ring clipped(const Ring& convex, const HalfPlane& side);

/// How hard the bounds press on a point that claims more room than they leave it.
struct Strain {
  /// The sum of the overlaps, as a vector away from the bounds and as a length.
  Point push;
  double load = 0;
  /// Those that overlap, or nearly.
  int contacts = 0;
};

/// It has at least one disc.
struct Pen {
  std::vector<Disc> discs;
  std::vector<HalfPlane> sides;

  /// How far `p` is inside all bounds, beyond their margins.
  double slackAt(Point p) const;
  Strain strainAt(Point p, double claim) const;
  /// From `start`, uphill to about the most slack, by way of points that `isOpen` accepts.
  Point roomiestFrom(Point start, const std::function<bool(Point)>& isOpen) const;
  /// Rounded inwards, about `inside`, which has a slack of 0 or more. It never collapses, as each
  /// bound yields by a fifth of the audit's tolerance for rounding.
  Ring outlineAbout(Point inside) const;
  /// What holds `p` tightest: "building 12, cover".
  std::string pinsAt(Point p) const;
};

}  // namespace stationlayout::engine
