// A layer in any format that GDAL writes, other than a GeoPackage: .shp, .geojson, .csv and so on.
#pragma once

#include <list>
#include <string>

#include "engine/input/metric_crs.h"
#include "formats/staging/staged_file.h"
#include "formats/table.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {

/// Throws `Refusal` unless the path's ending names a format for layers.
void checkLayerFormat(const std::string& path);

/// Writes one point in memory and reads it back. Throws `Refusal` if the format cannot hold the
/// layer's fields, or would put it elsewhere on Earth. `ending` is the format's.
void checkLayerReadsBack(const std::string& path, const std::string& ending,
                         const engine::MetricCrs& crs);

/// `files` holds the main file. The format's other files are staged in front of it. Throws
/// `Refusal` or `Cancelled`.
void writeLayerFiles(std::list<StagedFile>& files, Table table, const engine::MetricCrs& crs,
                     const Control& control);

/// Commits in order, so that the main file appears last.
void commitFiles(std::list<StagedFile>& files);

}  // namespace stationlayout::formats
