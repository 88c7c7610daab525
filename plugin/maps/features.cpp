#include "export/qgis_features.h"

#include <qgsjsonutils.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QDomDocument>
#include <array>
#include <utility>

#include "export/error.h"

namespace stationlayout::maps {
namespace {

constexpr std::array<std::pair<Column::Type, compat::FieldType>, 7> kFieldTypes = {{
    {Column::Type::integer, compat::kIntegerField},
    {Column::Type::longInteger, compat::kLongField},
    {Column::Type::real, compat::kRealField},
    {Column::Type::text, compat::kTextField},
    {Column::Type::boolean, compat::kBooleanField},
    {Column::Type::date, compat::kDateField},
    {Column::Type::dateTime, compat::kDateTimeField},
}};

QString asText(const QVariant& value) {
  const int type = value.userType();
  if (type == QMetaType::QByteArray) return value.toByteArray().toHex();
  if (type == QMetaType::QVariantList || type == QMetaType::QStringList ||
      type == QMetaType::QVariantMap) {
    return QgsJsonUtils::encodeValue(value);
  }
  return value.toString();
}

}  // namespace

QgsFields fieldsOf(const Table& table) {
  QgsFields fields;
  for (const Column& column : table.columns) {
    for (const auto& [columnType, fieldType] : kFieldTypes) {
      if (columnType == column.type) fields.append(QgsField(column.name, fieldType));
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
    case Table::Geometry::none:
      break;
  }
  return compat::WkbType::NoGeometry;
}

QgsFeature featureOf(const Row& row, const QgsFields& fields) {
  QgsFeature feature(fields);
  feature.setAttributes(QgsAttributes(row.values.toVector()));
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
    Column column{field.name()};
    for (const auto& [columnType, fieldType] : kFieldTypes) {
      if (fieldType == field.type()) column.type = columnType;
    }
    columns.push_back(column);
  }
  return columns;
}

QVariantList valuesOf(const QgsFeature& feature, const std::vector<Column>& columns) {
  QVariantList values;
  for (const Column& column : columns) {
    const QVariant value = feature.attribute(static_cast<int>(values.size()));
    if (value.isNull()) {
      values.append(QVariant());
    } else {
      values.append(column.type == Column::Type::text ? asText(value) : value);
    }
  }
  return values;
}

std::unique_ptr<QgsVectorLayer> layerOf(const Table& table, const QString& crsWkt,
                                        const Control& control) {
  QgsVectorLayer::LayerOptions options;
  options.loadDefaultStyle = false;
  options.skipCrsValidation = true;
  auto layer = std::make_unique<QgsVectorLayer>(
      QgsWkbTypes::displayString(wkbTypeOf(table)) + "?index=yes", QString(), "memory", options);
  layer->setCrs(QgsCoordinateReferenceSystem::fromWkt(crsWkt));
  layer->dataProvider()->addAttributes(fieldsOf(table).toList());
  layer->updateFields();
  const QgsFields fields = layer->fields();
  for (const Row& row : table.rows) {
    throwIfCancelled(control);
    QgsFeature feature = featureOf(row, fields);
    layer->dataProvider()->addFeature(feature);
  }
  layer->updateExtents();
  return layer;
}

QString styleDocumentOf(const QgsVectorLayer& layer) {
  QDomDocument document;
  QString unused;
  layer.exportNamedStyle(document, unused, QgsReadWriteContext(),
                         QgsMapLayer::Symbology | QgsMapLayer::Labeling | QgsMapLayer::Fields |
                             QgsMapLayer::Forms | QgsMapLayer::LayerConfiguration);
  return document.toString();
}

}  // namespace stationlayout::maps
