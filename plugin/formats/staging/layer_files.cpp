#include "formats/staging/layer_files.h"

#include <set>

#include "engine/base/refusal.h"
#include "engine/base/unicode.h"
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

}  // namespace

void checkLayerFormat(const std::string& path) { driverFor(path); }

void writeLayerFiles(std::list<StagedFile>& files, Table table, const engine::MetricCrs& crs,
                     const Control& control) {
  StagedFile& main = files.back();
  const std::filesystem::path path = nativePath(main.destination());
  const std::string mainName = utf8Of(path.filename());
  GDALDriver& driver = driverFor(main.destination());
  if (endingOf(mainName) == ".csv") defuseFormulas(table);
  if (endingOf(mainName) == ".shp") respellTimes(table);

  const MemoryFolder folder;
  const GdalErrors errors(main.destination());
  GDALDatasetUniquePtr dataset(
      driver.Create(folder.pathOf(mainName).c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  errors.check(dataset != nullptr);
  const bool inTransaction = dataset->TestCapability(ODsCTransactions) != 0;
  if (inTransaction) dataset->StartTransaction();
  TableWriter{*dataset, errors, control}.create(utf8Of(path.stem()), table, crs,
                                                layerOptions(driver.GetDescription()));
  if (inTransaction) dataset->CommitTransaction();
  dataset.reset();
  errors.check();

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
