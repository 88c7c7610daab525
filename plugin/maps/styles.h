// Loads the QML of formats/styles.h into QGIS.
#pragma once

#include <string>

#include "formats/table.h"

class QgsVectorLayer;

namespace stationlayout::maps {

/// A custom property of each layer group that the plugin makes. It is stored in projects.
inline constexpr const char* kGroupRole = "stationlayout/group";

/// Call it on the layer's thread, after its features are in: each station type gets a symbol.
void applyStyle(QgsVectorLayer& layer, formats::LayerKind kind);

void loadStyle(QgsVectorLayer& layer, const std::string& qml);

}  // namespace stationlayout::maps
