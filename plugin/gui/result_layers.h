// The layer groups that show a layout, a check and a preview.
#pragma once

#include <QList>
#include <QMap>
#include <QString>
#include <QVariantMap>

#include "formats/table.h"
#include "gui/summary.h"

class QgsMapLayer;
class QgsProcessingContext;
class QgsVectorLayer;

namespace stationlayout::gui {

/// Layer ids by `keyOf` their kind. The user may remove any of the layers.
using ResultLayers = QVariantMap;

/// The table's name in a package.
QString keyOf(formats::LayerKind kind);
QgsVectorLayer* layerOf(const ResultLayers& layers, formats::LayerKind kind);

/// Whether the plugin made it to show a result, so that nobody would choose it as an input.
bool isDerived(const QgsMapLayer& layer);

/// Adds a group at the top, and switches earlier layouts' groups off. Throws
/// `QgsProcessingException`.
ResultLayers loadPackage(const QString& path, const QString& title, bool hasDemand);

/// The highest number in the titles of the layouts' groups, or 0.
int highestLayoutNumber();

/// None of its layers is being edited. Throws `Refusal`, and then nothing has changed.
void movePackage(const ResultLayers& layers, const QString& from, const QString& to);

/// Adds an empty layer of that kind to the group of the others, or to a new one below the stations.
QgsVectorLayer& addCheckLayer(ResultLayers& layers, formats::LayerKind kind);

/// Takes the outputs of `feasibility`, and replaces any earlier preview.
void loadPreview(const QVariantMap& outputs, QgsProcessingContext& context);
void removePreview();

/// Shows `table` in place of the layer's features. A file behind the layer is left as it is.
void showInMemory(QgsVectorLayer& layer, const formats::Table& table,
                  const QgsCoordinateReferenceSystem& crs);
/// Returns a layer to its source in a package. With `save`, what it showed is written there first.
/// False if that fails, which leaves the layer as it was.
bool returnToPackage(QgsVectorLayer& layer, const QString& source, bool save);

/// What the layers of a saved layout hold. Throws `Refusal`.
QList<Fault> storedFaults(const ResultLayers& layers, std::optional<double> demandPercent);

}  // namespace stationlayout::gui
