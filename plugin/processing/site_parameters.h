// The parameters that describe a site, shared by the algorithms and read by `loadSite`.
#pragma once

#include <QString>

#include "processing/parameters.h"

namespace stationlayout::processing {

/// BUILDINGS, AREA, EXTENT, RANGE, SETBACK, SHAPE, RESOLUTION, METRIC_CRS, SETBACK_EXPRESSION,
/// NO_GO, AVOID_COURTYARDS, EXISTING, EXISTING_RANGE, CANDIDATES, DEMAND, DEMAND_WEIGHT,
/// REDUNDANCY, SEPARATION, MAX_OVERLAP or STATION_TYPES; or the output KEEP_OUT or REPORT.
Parameter siteParameter(const QString& name);

/// COVERED_PERCENT, UNCOVERED_AREA, DEMAND_PERCENT, FEASIBLE or NEEDED_RANGE, for `addOutput`.
QgsProcessingOutputDefinition* siteValue(const QString& name);

}  // namespace stationlayout::processing
