// A city's buildings as one picture, whose size does not grow with their number.
#pragma once

#include <span>
#include <string>

#include "engine/geometry/planar.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {

/// A PNG of `ground` as a `data:` URL. Throws `Refusal` or `Cancelled`.
std::string buildingPicture(std::span<const Polygon* const> outlines, const engine::Box& ground,
                            const Control& control);

}  // namespace stationlayout::formats
