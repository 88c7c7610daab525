// The layer groups that show a layout, a check and a preview.
#pragma once

#include <QList>
#include <QMap>
#include <QString>
#include <QVariantMap>

#include "export/table.h"

class QgsMapLayer;
class QgsProcessingContext;
class QgsVectorLayer;

namespace stationlayout::gui {

/// Layer ids by `exports::nameOf` their kind. The user may remove any of the layers.
using ResultLayers = QVariantMap;

QgsVectorLayer* layerOf(const ResultLayers& layers, exports::LayerKind kind);

/// Whether the plugin made it to show a result, so that nobody would choose it as an input.
bool isDerived(const QgsMapLayer& layer);

/// Adds a group at the top, and switches earlier layouts' groups off. Throws
/// `QgsProcessingException`.
ResultLayers loadPackage(const QString& path, const QString& title);

/// Adds an empty layer of that kind to the group of the others, or to a new one below the stations.
QgsVectorLayer& addCheckLayer(ResultLayers& layers, exports::LayerKind kind);

/// Takes the outputs of `feasibility`, and replaces any earlier preview.
ResultLayers loadPreview(const QVariantMap& outputs, QgsProcessingContext& context);
void removePreview();

/// Shows `table` in place of the layer's features. A file behind the layer is left as it is.
void showInMemory(QgsVectorLayer& layer, const exports::Table& table, const QString& crsWkt);
/// Returns a layer to its source in a package. With `save`, what it showed is written there first.
/// False if that fails, which leaves the layer as it was.
bool returnToPackage(QgsVectorLayer& layer, const QString& source, bool save);

/// A violation or a gap, as a line of the dock's list.
struct Fault {
  bool isViolation = false;
  QString text;
  QString layer;
  qint64 feature = 0;
};

struct Faults {
  int gaps = 0;
  int violations = 0;
  /// Violations first, then the gaps that a station would close, then the rest. Cut off if many.
  QList<Fault> listed;
};

Faults faultsIn(const ResultLayers& layers);

}  // namespace stationlayout::gui
