#include "formats/staging/gdal.h"

#include <cstring>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/base/refusal.h"
#include "engine/base/tasks.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

using enum engine::Column::Type;

const std::map<engine::Column::Type, OGRFieldType> kFieldTypes = {
    {integer, OFTInteger},  {longInteger, OFTInteger64}, {real, OFTReal},
    {text, OFTString},      {boolean, OFTInteger},       {date, OFTDate},
    {dateTime, OFTDateTime}};

const std::map<Table::Geometry, OGRwkbGeometryType> kGeometryTypes = {
    {Table::Geometry::none, wkbNone},
    {Table::Geometry::point, wkbPoint},
    {Table::Geometry::line, wkbLineString},
    {Table::Geometry::polygon, wkbPolygon},
    {Table::Geometry::multiPolygon, wkbMultiPolygon}};

/// Types and widths are those that QGIS's own writer gives.
void define(OGRFieldDefn& field, engine::Column::Type type, GDALDriver& format) {
  const std::string_view driver = format.GetDescription();
  if (type == boolean) field.SetSubType(OFSTBoolean);
  if (driver == "GPKG") return;
  if (type == boolean) field.SetWidth(1);
  if (type == integer) field.SetWidth(10);
  if (type == longInteger) field.SetWidth(20);
  const char* types = format.GetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES);
  if (type == longInteger && !(types && std::strstr(types, "Integer64"))) field.SetType(OFTReal);
  if (driver == "ESRI Shapefile" && (type == text || type == dateTime)) {
    field.SetType(OFTString);
    field.SetWidth(type == text ? 255 : 24);
  }
}

void setValue(OGRFeature& feature, int field, const engine::Value& value) {
  if (const auto* words = std::get_if<std::string>(&value)) {
    feature.SetField(field, words->c_str());
  } else if (const auto* fraction = std::get_if<double>(&value)) {
    feature.SetField(field, *fraction);
  } else if (const auto* whole = std::get_if<std::int64_t>(&value)) {
    feature.SetField(field, GIntBig{*whole});
  } else if (const auto* truth = std::get_if<bool>(&value)) {
    feature.SetField(field, *truth ? 1 : 0);
  } else {
    feature.SetFieldNull(field);
  }
}

/// A GeoPackage's times must be in UTC, and QGIS 3.22 drops the "Z" when it reads them.
void assumeUtc(OGRFeature& feature, int field) {
  constexpr GByte kUtc = 100;
  if (feature.GetFieldDefnRef(field)->GetType() != OFTDateTime) return;
  if (!feature.IsFieldSetAndNotNull(field)) return;
  GByte& zone = feature.GetRawFieldRef(field)->Date.TZFlag;
  if (zone == 0) zone = kUtc;
}

/// `fields` has the layer's field for each column, or -1.
void addRows(const TableWriter& writer, OGRLayer& layer, const Table& table,
             const std::vector<int>& fields) {
  const bool isGeoPackage = writer.dataset.GetDriverName() == std::string_view("GPKG");
  for (const Row& row : table.rows) {
    engine::throwIfCancelled(writer.control);
    OGRFeature feature(layer.GetLayerDefn());
    for (std::size_t i = 0; i < row.values.size(); ++i) {
      if (fields[i] < 0) continue;
      setValue(feature, fields[i], row.values[i]);
      if (isGeoPackage) assumeUtc(feature, fields[i]);
    }
    if (!row.wkb.empty()) feature.SetGeometryDirectly(geometryOf(row.wkb, writer.errors).release());
    writer.errors.check(layer.CreateFeature(&feature) == OGRERR_NONE);
  }
  writer.errors.check(layer.SyncToDisk() == OGRERR_NONE);
}

}  // namespace

GdalErrors::GdalErrors(std::string destination) : destination_(std::move(destination)) {
  CPLPushErrorHandlerEx(record, this);
}

void GdalErrors::fail() const {
  failToWrite(destination_, failure_.empty() ? tr("GDAL gave no reason") : failure_);
}

void CPL_STDCALL GdalErrors::record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  std::string& failure = static_cast<GdalErrors*>(CPLGetErrorHandlerUserData())->failure_;
  if (level < CE_Failure || !failure.empty()) return;
  // The cause stands last, after a whole SQL statement.
  constexpr std::string_view kBeforeCause = "failed: ";
  const std::size_t at = std::string_view(message).rfind(kBeforeCause);
  failure = engine::trimmed(at == std::string::npos ? message : message + at + kBeforeCause.size());
}

std::string_view MemoryFolder::contentOf(const std::string& name) const {
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(pathOf(name).c_str(), &size, FALSE);
  return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

GDALDriverManager& drivers() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (GDALGetDriverCount() == 0) GDALAllRegister();
  });
  return *GetGDALDriverManager();
}

GDALDriver& driverNamed(const char* name) {
  if (GDALDriver* driver = drivers().GetDriverByName(name)) return *driver;
  throw engine::Refusal(tr("GDAL's driver %1 is missing or turned off. Enable it.", name));
}

std::unique_ptr<OGRGeometry> geometryOf(std::span<const unsigned char> wkb,
                                        const GdalErrors& errors) {
  OGRGeometry* geometry = nullptr;
  OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
  std::unique_ptr<OGRGeometry> owned(geometry);
  errors.check(geometry != nullptr);
  return owned;
}

void TableWriter::create(const std::string& name, const Table& table, const engine::MetricCrs& crs,
                         CPLStringList options) const {
  // Drivers may keep a counted reference, so it cannot live on the stack.
  const auto release = [](OGRSpatialReference* reference) { reference->Release(); };
  const std::unique_ptr<OGRSpatialReference, decltype(release)> srs(new OGRSpatialReference);
  errors.check(srs->SetFromUserInput((crs.code.empty() ? crs.wkt : crs.code).c_str()) ==
               OGRERR_NONE);
  srs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const OGRwkbGeometryType type = kGeometryTypes.at(table.geometry);
  OGRLayer* layer = dataset.CreateLayer(name.c_str(), type == wkbNone ? nullptr : srs.get(), type,
                                        options.List());
  if (layer == nullptr) errors.fail();
  std::vector<int> fields;
  for (const engine::Column& column : table.columns) {
    OGRFieldDefn field(column.name.c_str(), kFieldTypes.at(column.type));
    define(field, column.type, *dataset.GetDriver());
    const int before = layer->GetLayerDefn()->GetFieldCount();
    errors.check(layer->CreateField(&field) == OGRERR_NONE);
    // A driver may change the name, or already have a field of that name.
    const OGRFeatureDefn& after = *layer->GetLayerDefn();
    fields.push_back(after.GetFieldCount() > before ? before
                                                    : after.GetFieldIndex(column.name.c_str()));
    errors.check(fields.back() >= 0);
  }
  addRows(*this, *layer, table, fields);
}

void TableWriter::append(OGRLayer& layer, const Table& table) const {
  std::vector<int> fields;
  fields.reserve(table.columns.size());
  for (const engine::Column& column : table.columns) {
    fields.push_back(layer.GetLayerDefn()->GetFieldIndex(column.name.c_str()));
  }
  addRows(*this, layer, table, fields);
}

}  // namespace stationlayout::formats
