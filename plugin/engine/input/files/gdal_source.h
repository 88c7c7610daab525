// A layer that GDAL reads.
#pragma once

#include <ogrsf_frmts.h>

#include <memory>
#include <string>
#include <vector>

#include "engine/input/source.h"

namespace stationlayout::engine {

/// Of a file with several layers, `address` must name one. Appends what it assumes to `notes`.
/// Throws `Refusal`.
std::shared_ptr<Source> openWithGdal(const std::string& parameter, const std::string& address,
                                     Words& notes);

/// Empty if the file cannot be opened.
Words layerNamesOf(const std::string& path);

Column columnOf(const OGRFieldDefn& field);
/// A negative `field` is the feature's id.
Value valueOf(const OGRFeature& feature, int field, Column::Type type);
std::vector<unsigned char> wkbOf(const OGRGeometry* geometry);

}  // namespace stationlayout::engine
