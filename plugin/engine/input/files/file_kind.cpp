#include "engine/input/files/file_kind.h"

#include "engine/base/unicode.h"

namespace stationlayout::engine {

FileKind kindOf(const std::string& path) {
  using enum FileKind;
  static const Pattern feature(R"(^\W*\{.*"type"\s*:\s*"(Feature|Polygon|MultiPolygon)\")");
  static const Pattern cityModel(R"(<([\w.-]+:)?CityModel\b)");
  static const Pattern cityObjects(R"re("type"\s*:\s*"CityJSON"|"CityObjects"\s*:)re");
  constexpr std::size_t kSniffed = 1 << 16;
  if (!exists(path) || isFolder(path)) return usual;
  const std::string name = endingOf(path) == ".gz" ? path.substr(0, path.size() - 3) : path;
  const std::string ending = endingOf(name);
  if (ending == ".csv" || ending == ".tsv" || ending == ".txt")
    return feature.isIn(startOf(path, kSniffed)) ? jsonLines : textTable;
  if (ending == ".xlsx" || ending == ".xlsm" || ending == ".xls" || ending == ".ods")
    return workbook;
  if (ending == ".kml" || ending == ".kmz" || ending == ".gpx") return placemarks;
  if (ending == ".osm" || ending == ".pbf") return openStreetMap;
  if (ending == ".gml" || ending == ".xml" || ending == ".citygml")
    return cityModel.isIn(startOf(path, kSniffed)) ? cityGml : usual;
  if (ending == ".json" || ending == ".jsonl" || ending == ".cityjson")
    return cityObjects.isIn(startOf(path, kSniffed)) ? cityJson : usual;
  return usual;
}

FileKind readerFor(const LayerWanted& wanted, const Address& address) {
  using enum FileKind;
  const FileKind kind = kindOf(address.path);
  const bool wantsBuildings = wanted.parameter == "BUILDINGS";
  if (kind == cityJson) return kind;
  if (kind == cityGml) return wantsBuildings || !address.namesLayer() ? kind : usual;
  if (!address.otherOptions.empty()) return usual;
  if (kind == jsonLines) return kind;
  if (!address.subset.empty() || !address.layerId.empty()) return usual;
  if (kind == openStreetMap) {
    const bool namesAreas = address.layerName.empty() || address.layerName == "multipolygons";
    return wantsBuildings && namesAreas ? kind : usual;
  }
  if (wanted.takes(GeometryKind::table)) return kind == textTable ? kind : usual;
  // Such a file tells GDAL which columns hold the geometry.
  return kind == textTable && !sibling(address.path, ".csvt").empty() ? usual : kind;
}

std::string unzipped(const std::string& address) {
  const std::string path = lowerCase(Address(address).path);
  const bool isZipped = path.ends_with(".gz") && !path.ends_with(".tar.gz");
  return isZipped && !path.starts_with("/vsi") ? "/vsigzip/" + address : address;
}

}  // namespace stationlayout::engine
