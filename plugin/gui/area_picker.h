// Chooses the area to cover: around the buildings, a layer, the map view or a drawn shape.
#pragma once

#include <QPointer>
#include <QWidget>

#include "gui/request.h"

class QComboBox;
class QPushButton;
class QgsMapCanvas;
class QgsMapTool;
class QgsRubberBand;

namespace stationlayout::gui {

class LayerBox;

class AreaPicker : public QWidget {
  Q_OBJECT

 public:
  explicit AreaPicker(QgsMapCanvas& canvas);
  ~AreaPicker() override;

  /// AREA, EXTENT or neither. Throws `QgsProcessingException` if the choice is unfinished.
  Request request() const;

  /// For the project: `from`, and any `layer` and `shape`.
  QVariantMap state() const;
  void setState(const QVariantMap& state);

 signals:
  void changed();

 private:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

  QString source() const;
  void startDrawing();
  void stopDrawing();
  void showChoice();

  QPointer<QgsMapCanvas> canvas_;
  QComboBox* source_;
  LayerBox* layer_;
  QPushButton* draw_;
  /// As in a `Request`. Empty until one is drawn.
  QVariantMap shape_;
  /// These two belong to the canvas, which may go first.
  QPointer<QgsMapTool> tool_;
  QPointer<QgsRubberBand> outline_;
  QPointer<QgsMapTool> previousTool_;
};

}  // namespace stationlayout::gui
