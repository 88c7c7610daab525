// Tables as QGIS features, and QGIS attributes as the engine's values.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsgeometry.h>

#include <memory>
#include <vector>

#include "engine/input/metric_crs.h"
#include "formats/table.h"
#include "maps/qgis_compat.h"
#include "stationlayout/control.h"

class QgsVectorLayer;

namespace stationlayout::maps {

QVariant variantOf(const engine::Value& value, engine::Column::Type type);
/// Bytes become hexadecimal text, and lists and maps become JSON.
engine::Value valueOf(const QVariant& value);
QgsCoordinateReferenceSystem crsOf(const engine::MetricCrs& crs);

QgsFields fieldsOf(const formats::Table& table);
compat::WkbType wkbTypeOf(const formats::Table& table);
QgsFeature featureOf(const formats::Row& row, const QgsFields& fields);

/// For `engine::Attributes`. A field of a type that no column has becomes text.
std::vector<engine::Column> columnsOf(const QgsFields& fields);
engine::Values valuesOf(const QgsFeature& feature, const std::vector<engine::Column>& columns);

/// A memory layer, which belongs to the calling thread. Throws `Cancelled`.
std::unique_ptr<QgsVectorLayer> layerOf(const formats::Table& table, const QString& crsWkt,
                                        const Control& control = {});

}  // namespace stationlayout::maps
