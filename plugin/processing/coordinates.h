// QGIS's CRSs and datum transformations, as text for the engine and for commands.
#pragma once

#include <string>

class QgsCoordinateReferenceSystem;
class QgsCoordinateTransformContext;

namespace stationlayout::processing {

/// Empty for an invalid CRS.
std::string wktOf(const QgsCoordinateReferenceSystem& crs);

/// As a parameter takes it, also in another profile. Empty for an invalid CRS.
std::string textOf(const QgsCoordinateReferenceSystem& crs);

/// A value of DATUM_TRANSFORMATION: `given`, then the transformations that the context sets.
std::string withShiftsOf(const QgsCoordinateTransformContext& context, const std::string& given);

}  // namespace stationlayout::processing
