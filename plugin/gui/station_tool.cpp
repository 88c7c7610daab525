#include "gui/station_tool.h"

#include <qgsexception.h>
#include <qgsmapcanvas.h>
#include <qgsmapmouseevent.h>
#include <qgsrubberband.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerutils.h>

#include <QKeyEvent>
#include <utility>

#include "formats/palette.h"
#include "maps/qgis_compat.h"

namespace stationlayout::gui {
namespace {

namespace palette = formats::palette;

constexpr int kGripPixels = 10;
/// A click that slips by less moves nothing.
constexpr int kSlipPixels = 3;

QgsGeometry pointFor(const QgsVectorLayer& layer, const QgsPointXY& place) {
  return QgsGeometry::fromPointXY(place).coerceToType(layer.wkbType()).value(0);
}

}  // namespace

StationTool::StationTool(QgsMapCanvas& canvas, QgsVectorLayer& stations, QgsVectorLayer* siting)
    : QgsMapTool(&canvas),
      stations_(&stations),
      siting_(siting),
      ring_(new QgsRubberBand(&canvas, compat::kPointGeometry)),
      polygon_(new QgsRubberBand(&canvas, compat::kPolygonGeometry)) {
  setObjectName("StationLayoutTool");
  setCursor(Qt::ArrowCursor);
  ring_->setIcon(QgsRubberBand::ICON_CIRCLE);
  ring_->setIconSize(2 * kGripPixels);
  ring_->setFillColor(Qt::transparent);
  ring_->setWidth(2);
  polygon_->setWidth(2);
  const auto putAway = [this] {
    if (this->canvas()) this->canvas()->unsetMapTool(this);
  };
  connect(&stations, &QgsVectorLayer::editingStopped, this, putAway);
  connect(&stations, &QgsMapLayer::willBeDeleted, this, putAway);
  connect(&stations, &QgsVectorLayer::geometryChanged, this, &StationTool::showChosen);
  connect(&stations, &QgsVectorLayer::featureDeleted, this, [this] { choose({}); });
}

StationTool::~StationTool() {
  delete ring_;
  delete polygon_;
}

QString StationTool::hint() {
  return tr(
      "Drag a station to move it. Double-click to add one. Click one and press Delete to remove "
      "it.");
}

void StationTool::deactivate() {
  endDrag(false);
  choose({});
  QgsMapTool::deactivate();
}

std::optional<QgsPointXY> StationTool::onLayer(const QgsPointXY& onMap) const try {
  return canvas()->mapSettings().layerTransform(stations_).transform(
      onMap, Qgis::TransformDirection::Reverse);
} catch (const QgsCsException&) {
  return {};
}

std::optional<QgsFeatureId> StationTool::stationAt(const QgsMapMouseEvent& event) const {
  const QgsMapSettings& map = canvas()->mapSettings();
  const double reach = kGripPixels * map.mapUnitsPerPixel();
  const QgsRectangle near =
      QgsRectangle::fromCenterAndSize(event.originalMapPoint(), 2 * reach, 2 * reach);
  std::optional<QgsFeatureId> nearest;
  double least = reach;
  QgsFeature station;
  for (QgsFeatureIterator all = stations_->getFeatures(map.mapToLayerCoordinates(stations_, near));
       all.nextFeature(station);) {
    const QgsPointXY place =
        map.layerToMapCoordinates(stations_, QgsPointXY(station.geometry().vertexAt(0)));
    if (place.distance(event.originalMapPoint()) > least) continue;
    least = place.distance(event.originalMapPoint());
    nearest = station.id();
  }
  return nearest;
}

void StationTool::choose(std::optional<QgsFeatureId> station) {
  chosen_ = station;
  showChosen();
}

void StationTool::showChosen() {
  if (!ring_ || !polygon_) return;
  ring_->reset(compat::kPointGeometry);
  polygon_->reset(compat::kPolygonGeometry);
  if (!chosen_ || !stations_) return;
  const QgsFeature station = stations_->getFeature(*chosen_);
  QgsFeature own;
  if (siting_) {
    const QString number = QString::number(station.attribute("station").toLongLong());
    siting_->getFeatures("station = " + number).nextFeature(own);
  }
  const bool isOutside = own.hasGeometry() && own.geometry().distance(station.geometry()) > 0.001;
  QColor colour(isOutside           ? palette::kGap
                : own.hasGeometry() ? palette::kSiting
                                    : palette::kStation);
  ring_->setStrokeColor(colour);
  polygon_->setStrokeColor(colour);
  colour.setAlpha(90);
  polygon_->setFillColor(colour);
  ring_->setToGeometry(station.geometry(), stations_);
  if (own.hasGeometry()) polygon_->setToGeometry(own.geometry(), siting_);
}

void StationTool::canvasPressEvent(QgsMapMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  choose(stationAt(*event));
  if (chosen_) grip_ = event->pixelPoint();
}

void StationTool::canvasMoveEvent(QgsMapMouseEvent* event) {
  if (!grip_ || !chosen_)
    return setCursor(stationAt(*event) ? Qt::OpenHandCursor : Qt::ArrowCursor);
  const std::optional<QgsPointXY> place = onLayer(event->originalMapPoint());
  if (!place || (!isDragging_ && (event->pixelPoint() - *grip_).manhattanLength() < kSlipPixels))
    return;
  if (!std::exchange(isDragging_, true)) stations_->beginEditCommand(tr("Move a station"));
  QgsGeometry moved = stations_->getGeometry(*chosen_);
  moved.moveVertex(place->x(), place->y(), 0);
  stations_->changeGeometry(*chosen_, moved);
  stations_->triggerRepaint();
}

void StationTool::canvasReleaseEvent(QgsMapMouseEvent* event) {
  if (event->button() != Qt::LeftButton) return;
  canvasMoveEvent(event);
  endDrag(true);
}

void StationTool::endDrag(bool keep) {
  grip_.reset();
  if (!std::exchange(isDragging_, false) || !stations_) return;
  keep ? stations_->endEditCommand() : stations_->destroyEditCommand();
  stations_->triggerRepaint();
}

void StationTool::canvasDoubleClickEvent(QgsMapMouseEvent* event) {
  const std::optional<QgsPointXY> place = onLayer(event->originalMapPoint());
  if (event->button() != Qt::LeftButton || !place || stationAt(*event)) return;
  QgsFeature added = QgsVectorLayerUtils::createFeature(stations_, pointFor(*stations_, *place));
  stations_->beginEditCommand(tr("Add a station"));
  stations_->addFeature(added);
  stations_->endEditCommand();
  stations_->triggerRepaint();
  choose(added.id());
}

void StationTool::keyPressEvent(QKeyEvent* event) {
  const bool deletes = event->key() == Qt::Key_Delete || event->key() == Qt::Key_Backspace;
  if (!deletes && event->key() != Qt::Key_Escape) return;
  // That is how a map tool tells QGIS that the key is dealt with.
  event->ignore();
  endDrag(false);
  if (deletes && chosen_) {
    stations_->beginEditCommand(tr("Delete a station"));
    stations_->deleteFeature(*chosen_);
    stations_->endEditCommand();
    stations_->triggerRepaint();
  }
  choose({});
}

}  // namespace stationlayout::gui
