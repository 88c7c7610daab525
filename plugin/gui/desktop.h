// What the plugin asks of the QGIS window.
#pragma once

#include <QStringList>

class QgisInterface;
class QgsMapCanvas;
class QgsMapLayer;
class QgsReferencedGeometry;
class QgsVectorLayer;
class QWidget;

namespace stationlayout::gui {

/// All messages are plain text.
class Desktop {
 public:
  explicit Desktop(QgisInterface& qgis) : qgis_(qgis) {}

  QWidget* window() const;
  QgsMapCanvas& canvas() const;
  QgsMapLayer* activeLayer() const;

  /// Stays until it is closed, or `clearErrors` is called.
  void showError(const QString& message) const;
  void clearErrors() const;
  /// Stays until it is closed.
  void showWarnings(const QStringList& warnings) const;
  void showNote(const QString& message) const;
  /// With a button that opens `folder`.
  void showWritten(const QString& message, const QString& folder) const;

  /// Makes it the active layer, and moves the map only if none of it is in view.
  void bringIntoView(QgsVectorLayer& layer) const;
  /// Its CRS must be metric.
  void zoomTo(const QgsReferencedGeometry& place) const;
  /// False if QGIS cannot edit the layer.
  bool startEditing(QgsVectorLayer& layer) const;

 private:
  QgisInterface& qgis_;
};

}  // namespace stationlayout::gui
