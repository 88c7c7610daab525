// What the dock has written through QGIS, because QGIS has the layers open.
#pragma once

#include <QString>

#include "engine/audit/findings.h"

class QgsVectorLayer;

namespace stationlayout::processing {

/// Saves the fields that depend on where a station stands. False if that fails.
bool savePlaces(QgsVectorLayer& stations, const engine::Findings& findings);

/// False if that fails. The new features go in before the old ones go, so nothing is lost then.
bool replaceFeatures(QgsVectorLayer& target, const QgsVectorLayer& from);

/// Adds a table to a GeoPackage, and returns its source. Throws `QgsProcessingException`.
QString copyTo(const QString& file, const QString& table, QgsVectorLayer& layer, bool selectedOnly);

}  // namespace stationlayout::processing
