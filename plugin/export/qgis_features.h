// Tables as QGIS features, for sinks and memory layers.
#pragma once

#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsgeometry.h>

#include <vector>

#include "export/qgis_compat.h"
#include "export/table.h"

namespace stationlayout::exports {

QgsFields fieldsOf(const Table& table);
compat::WkbType wkbTypeOf(const Table& table);
QgsFeature featureOf(const Row& row, const QgsFields& fields);

/// For `Attributes`. A field of a type that no column has becomes text.
std::vector<Column> columnsOf(const QgsFields& fields);
QVariantList valuesOf(const QgsFeature& feature, const std::vector<Column>& columns);

}  // namespace stationlayout::exports
