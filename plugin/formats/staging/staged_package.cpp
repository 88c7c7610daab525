#include "formats/staging/staged_package.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <utility>

#include "engine/base/refusal.h"
#include "engine/input/package_reader.h"
#include "formats/staging/gdal.h"
#include "formats/text.h"
#include "formats/version.h"

namespace stationlayout::formats {
namespace {

using engine::kRunTable;

constexpr const char* kStyleTable = "layer_styles";
constexpr const char* kStyleName = "Station Layout";

bool contains(const Words& words, std::string_view word) {
  return std::ranges::find(words, word) != words.end();
}

GDALDatasetUniquePtr openOrCreate(const StagedFile& file) {
  GDALDriver& driver = driverNamed("GPKG");
  const std::array<const char*, 2> only = {"GPKG", nullptr};
  return GDALDatasetUniquePtr(
      file.isWritten()
          ? GDALDataset::Open(file.path().c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, only.data())
          : driver.Create(file.path().c_str(), 0, 0, 0, GDT_Unknown, nullptr));
}

/// In any letter case, as SQLite compares names. -1 if there is none.
int indexOf(GDALDataset& dataset, const std::string& layer) {
  for (int i = 0; i < dataset.GetLayerCount(); ++i) {
    if (engine::lowerCase(dataset.GetLayer(i)->GetName()) == engine::lowerCase(layer)) return i;
  }
  return -1;
}

void replace(const TableWriter& writer, const std::string& name, const Table& table,
             const engine::MetricCrs& crs) {
  const int earlier = indexOf(writer.dataset, name);
  if (earlier >= 0) writer.errors.check(writer.dataset.DeleteLayer(earlier) == OGRERR_NONE);
  writer.create(name, table, crs);
}

/// Into the table that QGIS keeps styles in. A user's own styles stay, but not as the default.
void setDefaultStyle(const TableWriter& writer, const PackageLayer& layer,
                     const engine::MetricCrs& crs) {
  using enum engine::Column::Type;
  const std::string now = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)));
  const Table styles{
      Table::Geometry::none,
      {{"f_table_catalog"},
       {"f_table_schema"},
       {"f_table_name"},
       {"f_geometry_column"},
       {"styleName"},
       {"styleQML"},
       {"styleSLD"},
       {"useAsDefault", boolean},
       {"description"},
       {"owner"},
       {"ui"},
       {"update_time", dateTime}},
      {{.values = {
            "", "", layer.name, "geom", kStyleName, layer.style, "", true, "", "", {}, now}}}};
  const int index = indexOf(writer.dataset, kStyleTable);
  if (index < 0) return writer.create(kStyleTable, styles, crs);

  const std::string ofLayer = " WHERE f_table_name = " + inQuotes(layer.name, '\'');
  for (const std::string& sql :
       {"DELETE FROM layer_styles" + ofLayer + " AND styleName = " + inQuotes(kStyleName, '\''),
        "UPDATE layer_styles SET useAsDefault = 0" + ofLayer}) {
    writer.dataset.ReleaseResultSet(writer.dataset.ExecuteSQL(sql.c_str(), nullptr, nullptr));
    writer.errors.check();
  }
  writer.append(*writer.dataset.GetLayer(index), styles);
}

Table runTable(const std::string& kind, std::span<const Fact> facts) {
  Table table{Table::Geometry::none, {{"section"}, {"name"}, {"value"}}};
  const auto add = [&](const Fact& fact) {
    table.rows.push_back({.values = {fact.section, fact.name, fact.value}});
  };
  add({"format", "kind", kind});
  add({"format", "format_version", std::to_string(kFormatVersion)});
  add({"format", "plugin_version", pluginVersion()});
  for (const Fact& fact : facts) add(fact);
  return table;
}

}  // namespace

StagedPackage::StagedPackage(std::string destination, PackageFormat format)
    : file_(std::move(destination)), format_(std::move(format)) {
  openEarlier();
}

std::unique_ptr<Database> StagedPackage::openEarlier() const {
  std::unique_ptr<Database> earlier = Database::open(file_.destination());
  if (!earlier) return nullptr;
  const Words tables =
      earlier->query("SELECT lower(name) FROM sqlite_master WHERE type IN ('table', 'view')");
  if (!contains(tables, "gpkg_contents")) {
    throw engine::Refusal(
        tr("Cannot write %1: it is a database, but no GeoPackage. Move it away, "
           "or choose another name.",
           file_.destination()));
  }
  constexpr const char* kKindQuery =
      "SELECT value FROM stationlayout_run WHERE section = 'format' AND name = 'kind'";
  if (format_.kind.empty() ||
      (contains(tables, kRunTable) && contains(earlier->query(kKindQuery), format_.kind))) {
    return earlier;
  }
  for (const std::string& layer : format_.layers) {
    if (!contains(tables, layer)) continue;
    throw engine::Refusal(
        tr("Cannot write %1: it has a layer “%2” that is not from an earlier output of this kind, "
           "and would be lost. Rename that layer, or choose another file.",
           file_.destination(), layer));
  }
  return earlier;
}

void StagedPackage::write(std::span<const PackageLayer> layers, std::span<const Fact> facts,
                          const engine::MetricCrs& crs, const Control& control) {
  if (!file_.isWritten()) {
    // Minutes may have passed since the constructor looked.
    earlier_ = openEarlier();
    if (earlier_) earlier_->copyTo(file_.path(), control);
  }
  const GdalErrors errors(file_.destination());
  // Nobody else sees the staged file, so it needs neither a journal on the disk nor flushing.
  const CPLConfigOptionSetter journal("OGR_SQLITE_JOURNAL", "MEMORY", false);
  const CPLConfigOptionSetter flushing("OGR_SQLITE_SYNCHRONOUS", "OFF", false);
  GDALDatasetUniquePtr dataset = openOrCreate(file_);
  errors.check(dataset && dataset->StartTransaction() == OGRERR_NONE);
  const TableWriter writer{*dataset, errors, control};
  for (const PackageLayer& layer : layers) replace(writer, layer.name, layer.table, crs);
  if (!format_.kind.empty()) replace(writer, kRunTable, runTable(format_.kind, facts), crs);
  for (const PackageLayer& layer : layers) {
    if (!layer.style.empty()) setDefaultStyle(writer, layer, crs);
  }
  errors.check(dataset->CommitTransaction() == OGRERR_NONE);
  layerCount_ = dataset->GetLayerCount();
  dataset.reset();
  errors.check();
}

bool StagedPackage::commit() {
  std::error_code ignored;
  if (const std::unique_ptr<Database> earlier = std::move(earlier_)) {
    earlier->replaceWith(file_.path());
    std::filesystem::remove(nativePath(file_.path()), ignored);
    return earlier->emptyLog();
  }
  if (file_.isWritten()) {
    // SQLite would play a deleted database's logs into the new one.
    for (const char* log : {"-wal", "-shm", "-journal"}) {
      std::filesystem::remove(std::filesystem::path(file_.target()) += log, ignored);
    }
    file_.commit();
  }
  return true;
}

}  // namespace stationlayout::formats
