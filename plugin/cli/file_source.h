// A layer that GDAL reads.
#pragma once

#include <string>

#include "engine/input/layer_choice.h"
#include "engine/input/source.h"

class OGRSpatialReference;

namespace stationlayout::cli {

/// `address` is as QGIS has it: "city.gpkg|layername=houses|subset=floors > 2". Messages call it
/// `label`, if that is given. Appends what it assumes to `notes`. Throws `Refusal`.
engine::SharedSource openSource(const engine::LayerWanted& wanted, const std::string& address,
                                const std::string& label, engine::Words& notes);

/// Empty for null, and for a GeoPackage's way of saying that it has no CRS.
std::string wktOf(const OGRSpatialReference* crs);

}  // namespace stationlayout::cli
