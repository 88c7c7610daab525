// Where a layer is, as QGIS writes it: "city.gpkg|layername=houses|subset=floors > 2".
//
// A path is GDAL's, so it may lead into an archive: "/vsizip/city.zip/houses.shp".
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace stationlayout::engine {

struct Address {
  explicit Address(const std::string& text);

  bool namesLayer() const { return !layerName.empty() || !layerId.empty(); }
  /// The file on the disk. For a path into an archive, that is the archive.
  std::string file() const;

  std::string path;
  std::string layerName;
  std::string layerId;
  std::string subset;
  /// From the first option that only QGIS knows to the end.
  std::string otherOptions;
};

/// Packages and reports are passed around, and they name their inputs.
std::string withoutPassword(const std::string& address);

bool exists(const std::string& path);
bool isFolder(const std::string& path);
/// In lower case, with its dot: ".gpkg". Empty if there is none.
std::string endingOf(std::string_view path);
/// The file beside `path` that has this ending, in either letter case. Empty if there is none.
std::string sibling(const std::string& path, const char* ending);

/// Up to so many bytes. Empty if the file cannot be read.
std::string startOf(const std::string& path, std::size_t length);
std::string endOf(const std::string& path, std::size_t length);

}  // namespace stationlayout::engine
