// The report's map and plot, as inline SVG.
#pragma once

#include <span>
#include <string>

#include "engine/geometry/planar.h"
#include "formats/run.h"

namespace stationlayout::formats {

/// With its legend. Stations, gaps and violations link to their rows in the tables.
std::string mapHtml(const Run& run, const Control& control);

/// A PNG of `ground` as a `data:` URL. Unlike paths, it does not grow with a city's buildings.
std::string pictureOf(std::span<const Polygon* const> outlines, const char* colour,
                      const engine::Box& ground, const Control& control);

/// A section of the page that shows `run.shares`. Empty without them, or without a new station.
std::string plotHtml(const Run& run);

}  // namespace stationlayout::formats
