#include "formats/geopackage.h"

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <QDateTime>
#include <QFile>
#include <QObject>
#include <array>
#include <type_traits>
#include <utility>

#include "formats/error.h"
#include "formats/gdal_errors.h"
#include "formats/version.h"

namespace stationlayout::formats {
namespace {

using enum Column::Type;

constexpr const char* kRunTable = "stationlayout_run";
constexpr const char* kStyleTable = "layer_styles";
constexpr const char* kStyleName = "Station Layout";

template <auto destroy>
struct Destroy {
  template <class Handle>
  void operator()(Handle handle) const {
    destroy(handle);
  }
};
template <class Handle, auto destroy>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroy<destroy>>;
using Dataset = Owned<GDALDatasetH, GDALClose>;

void setValue(OGRFeatureH feature, int field, Column::Type type, const QVariant& value) {
  if (value.isNull()) {
    OGR_F_SetFieldNull(feature, field);
  } else if (type == real) {
    OGR_F_SetFieldDouble(feature, field, value.toDouble());
  } else if (type == integer || type == longInteger || type == boolean) {
    OGR_F_SetFieldInteger64(feature, field, value.toLongLong());
  } else if (type == dateTime) {
    OGR_F_SetFieldString(feature, field,
                         value.toDateTime().toUTC().toString(Qt::ISODateWithMs).toUtf8());
  } else {
    OGR_F_SetFieldString(feature, field, value.toString().toUtf8());
  }
}

OGRFieldType fieldTypeOf(Column::Type type) {
  switch (type) {
    case integer:
    case boolean:
      return OFTInteger;
    case longInteger:
      return OFTInteger64;
    case real:
      return OFTReal;
    case date:
      return OFTDate;
    case dateTime:
      return OFTDateTime;
    case text:
      break;
  }
  return OFTString;
}

OGRwkbGeometryType geometryTypeOf(const Table& table) {
  switch (table.geometry) {
    case Table::Geometry::point:
      return wkbPoint;
    case Table::Geometry::line:
      return wkbLineString;
    case Table::Geometry::polygon:
      return wkbPolygon;
    case Table::Geometry::none:
      break;
  }
  return wkbNone;
}

/// Changes a GeoPackage that nobody else sees, so it needs neither a journal nor flushing.
class Editor {
 public:
  Editor(const StagedFile& file, const engine::MetricCrs& crs, const Control& control)
      : errors_(file.destination()), control_(control), crs_(OSRNewSpatialReference(nullptr)) {
    const QByteArray path = file.path().toUtf8();
    if (QFile::exists(file.path())) {
      constexpr std::array<const char*, 2> kDrivers = {"GPKG", nullptr};
      dataset_.reset(
          GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, kDrivers.data(), nullptr, nullptr));
    } else {
      dataset_.reset(GDALCreate(GDALGetDriverByName("GPKG"), path, 0, 0, 0, GDT_Unknown, nullptr));
    }
    errors_.check(dataset_ != nullptr);
    const std::string& crs = crs.code.empty() ? crs.wkt : crs.code;
    errors_.check(OSRSetFromUserInput(crs_.get(), crs.c_str()) == OGRERR_NONE);
    OSRSetAxisMappingStrategy(crs_.get(), OAMS_TRADITIONAL_GIS_ORDER);
    errors_.check(GDALDatasetStartTransaction(dataset_.get(), FALSE) == OGRERR_NONE);
  }

  void replace(const QString& name, const Table& table) {
    if (const int index = indexOf(name); index >= 0) {
      errors_.check(GDALDatasetDeleteLayer(dataset_.get(), index) == OGRERR_NONE);
    }
    append(create(name, table), table);
  }

  /// Into the table that QGIS keeps styles in. A user's own styles stay, but not as the default.
  void setDefaultStyle(const QString& layer, const QString& style) {
    const Table styles{Table::Geometry::none,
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
                       {{.values = {"", "", layer, "geom", kStyleName, style, "", true, "", "",
                                    QVariant(), QDateTime::currentDateTimeUtc()}}}};
    const int index = indexOf(kStyleTable);
    if (index < 0) {
      append(create(kStyleTable, styles), styles);
      return;
    }
    const QString quoted = QString(layer).replace('\'', "''");
    execute(
        QStringLiteral("DELETE FROM layer_styles WHERE f_table_name = '%1' AND styleName = '%2'")
            .arg(quoted, kStyleName));
    execute(QStringLiteral("UPDATE layer_styles SET useAsDefault = 0 WHERE f_table_name = '%1'")
                .arg(quoted));
    append(GDALDatasetGetLayer(dataset_.get(), index), styles);
  }

  void close() {
    errors_.check(GDALDatasetCommitTransaction(dataset_.get()) == OGRERR_NONE);
    dataset_.reset();
    errors_.check();
  }

 private:
  int indexOf(const QString& name) const {
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset_.get()); ++i) {
      const QString other = OGR_L_GetName(GDALDatasetGetLayer(dataset_.get(), i));
      if (name.compare(other, Qt::CaseInsensitive) == 0) return i;
    }
    return -1;
  }

  void execute(const QString& sql) {
    GDALDatasetReleaseResultSet(
        dataset_.get(), GDALDatasetExecuteSQL(dataset_.get(), sql.toUtf8(), nullptr, nullptr));
    errors_.check();
  }

  OGRLayerH create(const QString& name, const Table& table) {
    const OGRwkbGeometryType type = geometryTypeOf(table);
    OGRLayerH layer = GDALDatasetCreateLayer(dataset_.get(), name.toUtf8(),
                                             type == wkbNone ? nullptr : crs_.get(), type, nullptr);
    errors_.check(layer != nullptr);
    for (const Column& column : table.columns) {
      const Owned<OGRFieldDefnH, OGR_Fld_Destroy> field(
          OGR_Fld_Create(column.name.toUtf8(), fieldTypeOf(column.type)));
      if (column.type == boolean) OGR_Fld_SetSubType(field.get(), OFSTBoolean);
      errors_.check(OGR_L_CreateField(layer, field.get(), FALSE) == OGRERR_NONE);
    }
    return layer;
  }

  void append(OGRLayerH layer, const Table& table) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    std::vector<int> fields;
    fields.reserve(table.columns.size());
    for (const Column& column : table.columns) {
      fields.push_back(OGR_FD_GetFieldIndex(definition, column.name.toUtf8()));
    }
    for (const Row& row : table.rows) {
      throwIfCancelled(control_);
      const Owned<OGRFeatureH, OGR_F_Destroy> feature(OGR_F_Create(definition));
      for (int i = 0; i < row.values.size(); ++i) {
        if (fields[i] >= 0)
          setValue(feature.get(), fields[i], table.columns[i].type, row.values[i]);
      }
      if (!row.wkb.empty()) {
        OGRGeometryH geometry = nullptr;
        errors_.check(OGR_G_CreateFromWkbEx(row.wkb.data(), nullptr, &geometry, row.wkb.size()) ==
                      OGRERR_NONE);
        OGR_F_SetGeometryDirectly(feature.get(), geometry);
      }
      errors_.check(OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
    }
    errors_.check(OGR_L_SyncToDisk(layer) == OGRERR_NONE);
  }

  GdalErrors errors_;
  const Control& control_;
  CPLConfigOptionSetter journal_{"OGR_SQLITE_JOURNAL", "MEMORY", false};
  CPLConfigOptionSetter flushing_{"OGR_SQLITE_SYNCHRONOUS", "OFF", false};
  Owned<OGRSpatialReferenceH, OSRRelease> crs_;
  Dataset dataset_;
};

Table runTable(const QString& kind, const std::vector<Fact>& facts) {
  Table table{Table::Geometry::none, {{"section"}, {"name"}, {"value"}}};
  const auto add = [&](const Fact& fact) {
    table.rows.push_back({.values = {fact.section, fact.name, fact.value}});
  };
  add({"format", "kind", kind});
  add({"format", "format_version", QString::number(kFormatVersion)});
  add({"format", "plugin_version", pluginVersion()});
  for (const Fact& fact : facts) add(fact);
  return table;
}

}  // namespace

StagedPackage::StagedPackage(const QString& destination, PackageFormat format)
    : file_(destination), format_(std::move(format)) {
  openEarlier();
  earlier_.reset();
}

void StagedPackage::openEarlier() {
  earlier_ = Database::open(file_.destination());
  if (!earlier_) return;
  const QStringList tables =
      earlier_->query("SELECT lower(name) FROM sqlite_master WHERE type IN ('table', 'view')");
  if (!tables.contains("gpkg_contents")) {
    throw WriteError(QObject::tr("Cannot write %1: it is a database, but no GeoPackage. Move it "
                                 "away, or choose another name.")
                         .arg(file_.destination()));
  }
  if (format_.kind.isEmpty()) return;
  if (tables.contains(kRunTable) &&
      earlier_
          ->query("SELECT value FROM stationlayout_run WHERE section = 'format' AND name = 'kind'")
          .contains(format_.kind)) {
    return;
  }
  for (const QString& layer : std::as_const(format_.layers)) {
    if (!tables.contains(layer)) continue;
    throw WriteError(QObject::tr("Cannot write %1: it has a layer “%2” that is not from an earlier "
                                 "output of this kind, and would be lost. Rename that layer, or "
                                 "choose another file.")
                         .arg(file_.destination(), layer));
  }
}

void StagedPackage::write(const std::vector<StyledTable>& layers, const std::vector<Fact>& facts,
                          const engine::MetricCrs& crs, const Control& control) {
  // Minutes may have passed since the first look.
  openEarlier();
  if (earlier_) earlier_->copyTo(file_.path(), control);
  Editor editor(file_, frame, control);
  for (int i = 0; i < format_.layers.size(); ++i)
    editor.replace(format_.layers[i], layers[i].table);
  if (!format_.kind.isEmpty()) editor.replace(kRunTable, runTable(format_.kind, facts));
  for (int i = 0; i < format_.layers.size(); ++i) {
    if (!layers[i].style.isEmpty()) editor.setDefaultStyle(format_.layers[i], layers[i].style);
  }
  editor.close();
}

void StagedPackage::commit() {
  if (earlier_) {
    earlier_->replaceWith(file_.path());
    earlier_.reset();
    return;
  }
  // SQLite would play a deleted database's logs into the new one.
  for (const char* log : {"-wal", "-shm", "-journal"}) QFile::remove(file_.target() + log);
  file_.commit();
}

}  // namespace stationlayout::formats
