// The ground that each candidate reaches, as the planner brings it.
#pragma once

#include <map>

#include "engine/base/tasks.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// Gives each of the scene's candidates valid polygons that do not overlap, and the scene's one
/// type a range of their usual size. `layer` is in the metric CRS, and is used up.
void addServiceAreas(Layer& layer, const std::map<FeatureId, FeatureId>& owners, Scene& scene,
                     const Tasks& tasks);

}  // namespace stationlayout::engine
