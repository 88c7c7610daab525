// How the output layers look in QGIS.
#pragma once

#include "export/table.h"

class QgsVectorLayer;

namespace stationlayout::exports {

/// Sets symbols, labels and, for stations, the defaults that fill in one added by hand. Call it on
/// the layer's thread, after its features are in: each station type gets a symbol. Gaps may be
/// polygons or lines.
void applyStyle(QgsVectorLayer& layer, LayerKind kind);

}  // namespace stationlayout::exports
