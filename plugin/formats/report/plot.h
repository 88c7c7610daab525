// The report's plot of the share covered against the number of stations.
#pragma once

#include <QString>

#include "formats/run.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {

/// A section of the page, or nothing if the run has no new station. It shows the search's own
/// figures where it has any, and otherwise what parts of this layout would cover.
QString plotHtml(const Run& run, const Control& control);

}  // namespace stationlayout::formats
