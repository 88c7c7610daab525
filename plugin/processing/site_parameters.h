// The parameters that describe a site, shared by the algorithms and read by `loadSite`.
#pragma once

#include <QString>

#include "processing/parameters.h"

namespace stationlayout::processing {

/// BUILDINGS, AREA, EXTENT, RANGE, SETBACK, SHAPE, RESOLUTION, METRIC_CRS, SETBACK_EXPRESSION,
/// NO_GO, AVOID_COURTYARDS, EXISTING, EXISTING_RANGE, CANDIDATES, DEMAND, DEMAND_WEIGHT,
/// REDUNDANCY, SEPARATION, MAX_OVERLAP or STATION_TYPES.
Parameter siteParameter(const QString& name);

}  // namespace stationlayout::processing
