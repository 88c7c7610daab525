// Chooses a layer of the project, and guesses the likely one.
#pragma once

#include <QVariant>
#include <QWidget>

#include "engine/input/files/layer_choice.h"

class QCheckBox;
class QgsMapLayer;
class QgsMapLayerComboBox;
class QgsVectorLayer;

namespace stationlayout::gui {

/// It never picks a layer by itself: when the chosen one is removed, none is chosen.
class LayerBox : public QWidget {
  Q_OBJECT

 public:
  enum class Selection { ignored, offered };

  LayerBox(engine::GeometryKind accepts, Selection selection);

  QgsVectorLayer* layer() const;
  void setLayer(QgsMapLayer* layer);

  /// As in a `Request`. Invalid without a layer.
  QVariant value() const;
  void setValue(const QVariant& value);

 signals:
  void changed();

 private:
  void followChoice();
  void leaveOutDerivedLayers();
  void showSelection();

  QgsMapLayerComboBox* layers_ = nullptr;
  QCheckBox* selectedOnly_ = nullptr;
  Selection selection_;
  QString chosen_;
  QMetaObject::Connection selectionChanges_;
};

/// Each is null if no layer of the project could be it.
QgsVectorLayer* likelyBuildings(const QgsMapLayer* active);
QgsVectorLayer* likelyRoads(const QgsMapLayer* active);
QgsVectorLayer* likelyStations(const QgsMapLayer* active);

}  // namespace stationlayout::gui
