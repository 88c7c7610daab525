#include "maps/features.h"

#include <qgsjsonutils.h>
#include <qgsmemoryproviderutils.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QDateTime>
#include <array>
#include <utility>

#include "engine/base/tasks.h"

namespace stationlayout::maps {
namespace {

using engine::Column;
using formats::Row;
using formats::Table;

constexpr std::array<std::pair<Column::Type, compat::FieldType>, 7> kFieldTypes = {{
    {Column::Type::integer, compat::kIntegerField},
    {Column::Type::longInteger, compat::kLongField},
    {Column::Type::real, compat::kRealField},
    {Column::Type::text, compat::kTextField},
    {Column::Type::boolean, compat::kBooleanField},
    {Column::Type::date, compat::kDateField},
    {Column::Type::dateTime, compat::kDateTimeField},
}};

Column::Type columnTypeOf(const QgsField& field) {
  for (const auto& [columnType, fieldType] : kFieldTypes) {
    if (fieldType == field.type()) return columnType;
  }
  return Column::Type::text;
}

/// Unlike Qt 5, Qt 6 does not call a variant null for holding a null string or an invalid date.
engine::Value textUnlessNull(const QString& text) {
  return text.isNull() ? engine::Value() : text.toStdString();
}

}  // namespace

QVariant variantOf(const engine::Value& value, Column::Type type) {
  if (const auto* truth = std::get_if<bool>(&value)) return *truth;
  if (const auto* fraction = std::get_if<double>(&value)) return *fraction;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) {
    const bool isSmall = type == Column::Type::integer && std::in_range<int>(*whole);
    return isSmall ? QVariant(static_cast<int>(*whole)) : QVariant(qlonglong{*whole});
  }
  if (engine::isNull(value)) return {};
  const QString text = QString::fromStdString(std::get<std::string>(value));
  if (type == Column::Type::date) return QDate::fromString(text, Qt::ISODate);
  if (type == Column::Type::dateTime) return QDateTime::fromString(text, Qt::ISODateWithMs);
  return text;
}

engine::Value valueOf(const QVariant& value) {
  if (value.isNull()) return {};
  switch (value.userType()) {
    case QMetaType::Bool:
      return value.toBool();
    case QMetaType::Int:
    case QMetaType::UInt:
    case QMetaType::LongLong:
      return std::int64_t{value.toLongLong()};
    case QMetaType::Float:
    case QMetaType::Double:
      return value.toDouble();
    case QMetaType::QByteArray:
      if (value.toByteArray().isNull()) return {};
      return value.toByteArray().toHex().toStdString();
    case QMetaType::QVariantList:
    case QMetaType::QStringList:
    case QMetaType::QVariantMap:
      return QgsJsonUtils::encodeValue(value).toStdString();
    default:
      // Dates and times come out in ISO 8601.
      return textUnlessNull(value.toString());
  }
}

QgsCoordinateReferenceSystem crsOf(const engine::MetricCrs& crs) {
  const QgsCoordinateReferenceSystem coded(QString::fromStdString(crs.code));
  return coded.isValid() ? coded
                         : QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(crs.wkt));
}

QgsFields fieldsOf(const Table& table) {
  QgsFields fields;
  for (const Column& column : table.columns) {
    for (const auto& [columnType, fieldType] : kFieldTypes) {
      if (columnType == column.type)
        fields.append(QgsField(QString::fromStdString(column.name), fieldType));
    }
  }
  return fields;
}

compat::WkbType wkbTypeOf(const Table& table) {
  switch (table.geometry) {
    case Table::Geometry::point:
      return compat::WkbType::Point;
    case Table::Geometry::line:
      return compat::WkbType::LineString;
    case Table::Geometry::polygon:
      return compat::WkbType::Polygon;
    case Table::Geometry::multiPolygon:
      return compat::WkbType::MultiPolygon;
    case Table::Geometry::none:
      break;
  }
  return compat::WkbType::NoGeometry;
}

QgsFeature featureOf(const Row& row, const QgsFields& fields) {
  QgsFeature feature(fields);
  for (int i = 0; std::cmp_less(i, row.values.size()); ++i) {
    feature.setAttribute(i, variantOf(row.values[i], columnTypeOf(fields.at(i))));
  }
  if (!row.wkb.empty()) {
    QgsGeometry geometry;
    geometry.fromWkb(QByteArray(reinterpret_cast<const char*>(row.wkb.data()),
                                static_cast<int>(row.wkb.size())));
    feature.setGeometry(geometry);
  }
  return feature;
}

std::vector<Column> columnsOf(const QgsFields& fields) {
  std::vector<Column> columns;
  for (const QgsField& field : fields) {
    columns.push_back({field.name().toStdString(), columnTypeOf(field)});
  }
  return columns;
}

engine::Values valuesOf(const QgsFeature& feature, const std::vector<Column>& columns) {
  engine::Values values;
  for (const Column& column : columns) {
    const engine::Value value = valueOf(feature.attribute(static_cast<int>(values.size())));
    const bool asText = column.type == Column::Type::text && !engine::isNull(value);
    values.push_back(asText ? engine::textOf(value) : value);
  }
  return values;
}

std::unique_ptr<QgsVectorLayer> layerOf(const Table& table, const QString& crsWkt,
                                        const Control& control) {
  std::unique_ptr<QgsVectorLayer> layer(QgsMemoryProviderUtils::createMemoryLayer(
      {}, fieldsOf(table), wkbTypeOf(table), QgsCoordinateReferenceSystem::fromWkt(crsWkt)));
  const QgsFields fields = layer->fields();
  for (const Row& row : table.rows) {
    engine::throwIfCancelled(control);
    QgsFeature feature = featureOf(row, fields);
    layer->dataProvider()->addFeature(feature);
  }
  layer->dataProvider()->createSpatialIndex();
  layer->updateExtents();
  return layer;
}

}  // namespace stationlayout::maps
