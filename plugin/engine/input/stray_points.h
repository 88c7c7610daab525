// Points that are far from the site by a slip of the hand.
#pragma once

#include <span>

#include "engine/input/crs.h"
#include "engine/input/layer.h"

namespace stationlayout::engine {

/// The ground where points are expected, in the metric CRS.
struct Surroundings {
  Point centre;
  double radius = 0;
};

/// Warnings that name the rows. `layer` has been projected from `crs` to `target`, and `stored` has
/// the first vertex of each part from before that. Many far points are no slip, but a large layer.
Words strayPointWarnings(const Layer& layer, std::span<const Point> stored, const Crs& crs,
                         const Crs& target, const Surroundings& site);

}  // namespace stationlayout::engine
