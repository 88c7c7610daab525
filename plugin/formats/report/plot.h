// The report's plot of the share covered against the number of stations.
#pragma once

#include <string>

#include "formats/run.h"

namespace stationlayout::formats {

/// A section of the page that shows `run.shares`. Empty without them, or without a new station.
std::string plotHtml(const Run& run);

}  // namespace stationlayout::formats
