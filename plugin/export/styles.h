// How the output layers look in QGIS.
#pragma once

#include <QString>

#include "export/table.h"

class QgsVectorLayer;

namespace stationlayout::exports {

/// Sets symbols, labels and, for stations, the defaults that fill in one added by hand. Call it on
/// the layer's thread, after its features are in: each station type gets a symbol. Gaps may be
/// polygons or lines.
void applyStyle(QgsVectorLayer& layer, LayerKind kind);

/// The same style as a QML document, for `table` in the CRS `crsWkt`. Safe on any thread.
QString styleDocument(const Table& table, LayerKind kind, const QString& crsWkt);

}  // namespace stationlayout::exports
