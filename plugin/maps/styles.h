// Loads the QML of formats/styles.h into QGIS.
#pragma once

#include <string>

#include "formats/table.h"

class QgsVectorLayer;

namespace stationlayout::maps {

/// Call it on the layer's thread, after its features are in: each station type gets a symbol.
void applyStyle(QgsVectorLayer& layer, formats::LayerKind kind);

void loadStyle(QgsVectorLayer& layer, const std::string& qml);

}  // namespace stationlayout::maps
