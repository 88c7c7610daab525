// What the dock has written through QGIS, because QGIS has the layers open.
#pragma once

#include <QString>

#include "engine/audit/findings.h"
#include "engine/input/source.h"

class QgsVectorLayer;

namespace stationlayout::processing {

/// Saves where each station stands, the sizes that it was judged by, and its load. False if that
/// fails.
bool savePlaces(QgsVectorLayer& stations, const engine::Findings& findings, const Site& site);

/// False if that fails. The new features go in before the old ones go, so nothing is lost then.
bool replaceFeatures(QgsVectorLayer& target, const QgsVectorLayer& from);

/// Into a table of the GeoPackage `file`, and returns its address. What the formula gives, if there
/// is one, goes in a field with its parameter's name. Throws `Refusal`.
QString copyTo(const QString& file, const engine::Source& source, const engine::Formula& formula);

}  // namespace stationlayout::processing
