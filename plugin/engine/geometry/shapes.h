// Geometry for the output layers.
#pragma once

#include <span>
#include <vector>

#include "stationlayout/control.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// A disc or a square; without rings if `radius` is 0. A disc's polygon lies inside the true
/// circle.
Polygon zoneAround(Point centre, double radius, Shape shape);

/// Valid polygons, one for each group of cells that share sides. The cost follows the outline, not
/// the bounding box. Throws `Cancelled`.
std::vector<Polygon> polygonsOf(const Raster& raster, const Control& control = {});

/// Two-dimensional WKB. A polygon's rings are closed; a collapsed footprint is written as a ring
/// of four vertices with no area.
std::vector<unsigned char> toWkb(Point point);
std::vector<unsigned char> toWkb(const Polygon& polygon);
/// A multi-polygon.
std::vector<unsigned char> toWkb(const std::vector<Polygon>& parts);
/// A line string.
std::vector<unsigned char> toWkb(std::span<const Point> line);

}  // namespace stationlayout::engine
