// A layer's way from its own CRS to another.
#pragma once

#include <vector>

#include "engine/base/tasks.h"
#include "engine/input/crs.h"
#include "engine/input/layer.h"

namespace stationlayout::engine {

/// Throws `Refusal` if the layer has no CRS, or if its coordinates cannot be in it.
Crs checkedCrsOf(const Layer& layer);

/// Longitudes and latitudes that show where the layer lies: every vertex or, of buildings, one
/// each. Those of buildings may not be finite. Throws `Refusal`.
std::vector<Point> placesOf(const Layer& layer, const Crs& crs, const Tasks& tasks);

/// Converts the layer in place, and bends long edges as the conversion does.
///
/// Footprints, no-go ground and demand lose the vertices that are too far away for `target`, which
/// may leave a part without rings. In other layers such a vertex throws `Refusal`.
void project(Layer& layer, const Crs& crs, const Crs& target, std::span<const DatumShift> shifts,
             const Tasks& tasks);

}  // namespace stationlayout::engine
