// The ways in which files and users name a CRS. Each function gives WKT, or else empty text.
#pragma once

#include <string>

class OGRSpatialReference;

namespace stationlayout::engine {

/// Also empty for a GeoPackage's way of saying that it has no CRS.
std::string wktOf(const OGRSpatialReference* crs);

/// A code, a URN, WKT, a PROJ string, or a name of the German surveying offices (AdV). It opens no
/// file and no address. `firstCoordinate` tells whether a UTM zone's number leads the easting.
std::string wktOfName(const std::string& name, double firstCoordinate = 0);

/// From the first `srsName` in a GML file.
std::string crsNamedIn(const std::string& path);

}  // namespace stationlayout::engine
