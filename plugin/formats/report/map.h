// The report's map.
#pragma once

#include <string>

#include "formats/run.h"

namespace stationlayout::formats {

/// Inline SVG and its legend. Stations, gaps and violations link to their rows in the tables.
/// A city's buildings become one picture, so that the size does not grow with their number.
std::string mapHtml(const Run& run, const Control& control);

}  // namespace stationlayout::formats
