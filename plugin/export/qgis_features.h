// Tables as QGIS features, for sinks and memory layers.
#pragma once

#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsgeometry.h>

#include <memory>
#include <vector>

#include "export/qgis_compat.h"
#include "export/table.h"
#include "stationlayout/control.h"

class QgsVectorLayer;

namespace stationlayout::exports {

QgsFields fieldsOf(const Table& table);
compat::WkbType wkbTypeOf(const Table& table);
QgsFeature featureOf(const Row& row, const QgsFields& fields);

/// For `Attributes`. A field of a type that no column has becomes text.
std::vector<Column> columnsOf(const QgsFields& fields);
QVariantList valuesOf(const QgsFeature& feature, const std::vector<Column>& columns);

/// A memory layer, which belongs to the calling thread. Throws `Cancelled`.
std::unique_ptr<QgsVectorLayer> layerOf(const Table& table, const QString& crsWkt,
                                        const Control& control = {});
/// The layer's symbols, labels and form, as QML.
QString styleDocumentOf(const QgsVectorLayer& layer);

}  // namespace stationlayout::exports
