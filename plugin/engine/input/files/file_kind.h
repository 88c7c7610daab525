// The files that GDAL and QGIS misread or cannot open, and that therefore have readers here.
#pragma once

#include <string>

#include "engine/input/files/address.h"
#include "engine/input/files/layer_choice.h"

namespace stationlayout::engine {

enum class FileKind {
  /// GDAL and QGIS read it well.
  usual,
  textTable,
  workbook,
  /// GeoJSON features, one on each line, under the name of a table.
  jsonLines,
  /// KML, KMZ and GPX.
  placemarks,
  openStreetMap,
  cityGml,
  cityJson
};

/// By its ending and its first bytes.
FileKind kindOf(const std::string& path);

/// The same, but `usual` where the address asks for what only GDAL or QGIS can pick out.
FileKind readerFor(const LayerWanted& wanted, const Address& address);

/// The address of what a .gz file holds. Any other stays as it is.
std::string unzipped(const std::string& address);

}  // namespace stationlayout::engine
