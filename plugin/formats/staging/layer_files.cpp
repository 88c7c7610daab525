#include "formats/staging/layer_files.h"

#include <set>

#include "engine/base/refusal.h"
#include "engine/base/unicode.h"
#include "engine/geometry/shapes.h"
#include "engine/input/datum.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/wkb_reader.h"
#include "formats/staging/gdal.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

GDALDriver& driverFor(const std::string& path) {
  const std::string ending = endingOf(path);
  // GDAL knows these, but a .dbf would replace the .shp beside it, a .txt would be no plain table,
  // and Interlis needs a model.
  const std::set<std::string> unfit = {"", ".dbf", ".txt", ".ili", ".itf", ".xtf"};
  for (int i = 0; !unfit.contains(ending) && i < drivers().GetDriverCount(); ++i) {
    GDALDriver& driver = *drivers().GetDriver(i);
    const char* endings = driver.GetMetadataItem(GDAL_DMD_EXTENSIONS);
    if (!endings || !driver.GetMetadataItem(GDAL_DCAP_VECTOR) ||
        !driver.GetMetadataItem(GDAL_DCAP_CREATE)) {
      continue;
    }
    if (CPLStringList(CSLTokenizeString(endings)).FindString(&ending[1]) >= 0) return driver;
  }
  throw engine::Refusal(
      tr("Cannot write %1: its ending names no format for layers. Use .gpkg, "
         ".shp or .geojson, for example.",
         path));
}

/// Where the defaults of QGIS's own writer differ from GDAL's.
CPLStringList layerOptions(std::string_view driver) {
  CPLStringList options;
  if (driver == "ESRI Shapefile") options.AddString("ENCODING=UTF-8");
  if (driver.starts_with("GeoJSON")) options.AddString("COORDINATE_PRECISION=15");
  return options;
}

void defuseFormulas(Table& table) {
  for (engine::Column& column : table.columns) column.name = defused(column.name);
  for (Row& row : table.rows) {
    for (engine::Value& value : row.values) {
      if (auto* text = std::get_if<std::string>(&value)) *text = defused(*text);
    }
  }
}

/// A shapefile holds them as text, which QGIS writes as "2024/05/17 10:11:12.500".
void respellTimes(Table& table) {
  static const engine::Pattern iso(R"(^(\d+)-(\d+)-(\d+)T([\d:.]+).*)");
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    if (table.columns[i].type != engine::Column::Type::dateTime) continue;
    for (Row& row : table.rows) {
      row.values[i] = textOrNull(iso.replaced(engine::textOf(row.values[i]), "$1/$2/$3 $4"));
    }
  }
}

/// GDAL would convert to degrees by a shift of its own choice or, in GeoJSON with no EPSG code,
/// write metres that read as degrees.
bool takesDegrees(std::string_view driver, const engine::MetricCrs& crs) {
  return driver == "GeoJSONSeq" || driver == "KML" || driver == "LIBKML" ||
         (driver == "GeoJSON" && !crs.code.starts_with("EPSG:"));
}

void convertToDegrees(Table& table, const engine::MetricCrs& crs) {
  using engine::Part;
  const engine::LonLatConverter convert(crs);
  for (Row& row : table.rows) {
    std::vector<Part> parts;
    if (!row.wkb.empty()) readWkb(row.wkb, false, parts);
    if (parts.empty()) continue;
    auto& [shape, kind] = parts.front();
    for (Ring& ring : shape.rings) {
      for (Point& vertex : ring) {
        const engine::LonLat place = convert(vertex);
        vertex = {place.lon, place.lat};
      }
    }
    row.wkb = kind == Part::Kind::point  ? engine::toWkb(shape.rings[0][0])
              : kind == Part::Kind::line ? engine::toWkb(std::span<const Point>(shape.rings[0]))
                                         : engine::toWkb(shape);
  }
}

/// GDAL writes a .prj in Esri's dialect, which has no TOWGS84, but it reads the other as well.
void keepShiftInPrj(const std::string& shapefile, const engine::MetricCrs& crs) {
  char* text = nullptr;
  OGRSpatialReference(crs.wkt.c_str()).exportToWkt(&text);
  const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
  const std::string wkt = text ? text : "";
  if (!crs.code.empty() || wkt.find("TOWGS84") == wkt.npos) return;
  VSILFILE* file = VSIFOpenL(engine::sibling(shapefile, ".prj").c_str(), "wb");
  if (file == nullptr) return;
  VSIFWriteL(wkt.data(), 1, wkt.size(), file);
  VSIFCloseL(file);
}

void writeInMemory(const std::string& path, Table table, engine::MetricCrs crs,
                   const GdalErrors& errors, const Control& control) {
  GDALDriver& driver = driverFor(path);
  if (endingOf(path) == ".csv") defuseFormulas(table);
  if (endingOf(path) == ".shp") respellTimes(table);
  if (takesDegrees(driver.GetDescription(), crs)) {
    convertToDegrees(table, crs);
    crs.code = "EPSG:4326";
  }
  GDALDatasetUniquePtr dataset(driver.Create(path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  errors.check(dataset != nullptr);
  const bool inTransaction = dataset->TestCapability(ODsCTransactions) != 0;
  if (inTransaction) dataset->StartTransaction();
  TableWriter{*dataset, errors, control}.create(utf8Of(nativePath(path).stem()), table, crs,
                                                layerOptions(driver.GetDescription()));
  if (inTransaction) dataset->CommitTransaction();
  dataset.reset();
  errors.check();
  if (endingOf(path) == ".shp") keepShiftInPrj(path, crs);
}

/// A format that holds no geometry, or that GDAL does not read, puts nothing in a wrong place.
bool misplacesCentre(const std::string& path, const engine::MetricCrs& crs) {
  // MapInfo rounds to centimetres.
  constexpr double kLargestSlip = 0.05;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  OGRLayer* layer = dataset ? dataset->GetLayer(0) : nullptr;
  const OGRFeatureUniquePtr feature(layer ? layer->GetNextFeature() : nullptr);
  if (!feature || !feature->GetGeometryRef()) return false;
  OGREnvelope box;
  feature->GetGeometryRef()->getEnvelope(&box);
  const std::optional<engine::Crs> read = engine::Crs::read(engine::wktOf(layer->GetSpatialRef()));
  if (!read) return true;
  // By way of WGS 84, since PROJ takes two datums that it does not know for the same.
  const engine::Crs world = engine::Crs::wgs84();
  const auto out = engine::Transform::between(*read, world);
  const auto back = engine::Transform::between(world, engine::Crs::read(crs.wkt).value());
  return !out || !back ||
         !(engine::distance((*back)((*out)({box.MinX, box.MinY})), crs.centre) < kLargestSlip);
}

}  // namespace

void checkLayerFormat(const std::string& path) { driverFor(path); }

void checkLayerReadsBack(const std::string& path, const std::string& ending,
                         const engine::MetricCrs& crs) {
  const MemoryFolder folder;
  const std::string trial = folder.pathOf("trial" + ending);
  try {
    const Table point{Table::Geometry::point,
                      {{"station", engine::Column::Type::integer}},
                      {{engine::toWkb(crs.centre), {1}}}};
    writeInMemory(trial, point, crs, GdalErrors(path), {});
  } catch (const engine::Refusal&) {
    throw engine::Refusal(
        tr("Cannot write %1: this format cannot hold the layer's fields. Use .gpkg. From that, "
           "“Export for field teams” makes a GPX, and QGIS's “Export layers to DXF” a drawing.",
           path));
  }
  if (takesDegrees(driverFor(trial).GetDescription(), crs) || !misplacesCentre(trial, crs)) return;
  throw engine::Refusal(
      tr("Cannot write %1: this format would lose the CRS %2, or its datum shift. Use another, "
         "such as .gpkg, or set METRIC_CRS to a CRS with an EPSG code, such as the UTM zone.",
         path, crsText(crs)));
}

void writeLayerFiles(std::list<StagedFile>& files, Table table, const engine::MetricCrs& crs,
                     const Control& control) {
  StagedFile& main = files.back();
  const std::filesystem::path path = nativePath(main.destination());
  const std::string mainName = utf8Of(path.filename());
  const MemoryFolder folder;
  writeInMemory(folder.pathOf(mainName), std::move(table), crs, GdalErrors(main.destination()),
                control);

  const CPLStringList names(VSIReadDir(folder.path().c_str()));
  for (int i = 0; i < names.size(); ++i) {
    const std::string_view content = folder.contentOf(names[i]);
    // Drivers choose the letter case of the ending themselves.
    if (engine::lowerCase(names[i]) != engine::lowerCase(mainName)) {
      files.emplace_front(utf8Of(path.parent_path() / nativePath(names[i]))).write(content);
    } else if (content.data() != nullptr) {
      main.write(content);
    }
  }
  if (!main.isWritten()) {
    throw engine::Refusal(
        tr("Cannot write %1: this format cannot hold the layer. Use a GeoPackage (.gpkg).",
           main.destination()));
  }
}

void commitFiles(std::list<StagedFile>& files) {
  const std::string& main = files.back().destination();
  if (endingOf(main) == ".shp") {
    // The earlier indexes would be stale, and without a .shp no mix of old and new parts opens.
    std::error_code ignored;
    for (const char* ending : {".shp", ".qix", ".sbn", ".sbx", ".qpj"}) {
      std::filesystem::remove(nativePath(main).replace_extension(ending), ignored);
    }
  }
  for (StagedFile& file : files) file.commit();
}

}  // namespace stationlayout::formats
