// The map tool behind “Move stations”: it drags, adds and deletes, and shows the siting polygon.
#pragma once

#include <qgsfeatureid.h>
#include <qgsmaptool.h>

#include <QPointer>
#include <optional>

class QgsRubberBand;
class QgsVectorLayer;

namespace stationlayout::gui {

/// Each gesture is one step of the layer's undo stack. It puts itself away when editing ends.
class StationTool : public QgsMapTool {
  Q_OBJECT

 public:
  /// `stations` is being edited. `siting` may be null.
  StationTool(QgsMapCanvas& canvas, QgsVectorLayer& stations, QgsVectorLayer* siting);
  ~StationTool() override;

  static QString hint();

  void deactivate() override;

 private:
  void canvasPressEvent(QgsMapMouseEvent* event) override;
  void canvasMoveEvent(QgsMapMouseEvent* event) override;
  void canvasReleaseEvent(QgsMapMouseEvent* event) override;
  void canvasDoubleClickEvent(QgsMapMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

  std::optional<QgsPointXY> onLayer(const QgsPointXY& onMap) const;
  std::optional<QgsFeatureId> stationAt(const QgsMapMouseEvent& event) const;
  void choose(std::optional<QgsFeatureId> station);
  void showChosen();
  void endDrag(bool keep);

  QPointer<QgsVectorLayer> stations_;
  QPointer<QgsVectorLayer> siting_;
  /// These two belong to the canvas, which may go first.
  QPointer<QgsRubberBand> ring_;
  QPointer<QgsRubberBand> polygon_;
  std::optional<QgsFeatureId> chosen_;
  /// Where the button went down on the chosen station.
  std::optional<QPoint> grip_;
  bool isDragging_ = false;
};

}  // namespace stationlayout::gui
