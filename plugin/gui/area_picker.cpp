#include "gui/area_picker.h"

#include <qgsmapcanvas.h>
#include <qgsmapmouseevent.h>
#include <qgsmaptool.h>
#include <qgsrubberband.h>

#include <QComboBox>
#include <QPushButton>
#include <QVBoxLayout>

#include "gui/layer_box.h"
#include "maps/qgis_compat.h"

namespace stationlayout::gui {
namespace {

// Stored in projects.
const QString kFromBuildings = "buildings";
const QString kFromLayer = "layer";
const QString kFromView = "view";
const QString kFromShape = "shape";

QgsRubberBand* newOutline(QgsMapCanvas* canvas, int fillAlpha) {
  auto* band = new QgsRubberBand(canvas, compat::kPolygonGeometry);
  band->setStrokeColor({0, 114, 178});
  band->setFillColor({0, 114, 178, fillAlpha});
  band->setWidth(2);
  band->setLineStyle(Qt::DashLine);
  return band;
}

QVariantMap shapeOf(const QVector<QgsPointXY>& corners, const QgsMapCanvas& canvas) {
  return {{kWktKey, QgsGeometry::fromPolygonXY({corners}).asWkt()},
          {kCrsKey, textOf(canvas.mapSettings().destinationCrs())}};
}

Request viewOf(const QgsMapCanvas& canvas) {
  const QString crs = textOf(canvas.mapSettings().destinationCrs());
  if (canvas.rotation() != 0) {
    QVector<QgsPointXY> corners;
    for (const QPointF& corner : canvas.mapSettings().visiblePolygon()) corners << corner;
    return {{"AREA", shapeOf(corners, canvas)}};
  }
  const QgsRectangle box = canvas.extent();
  QStringList ends;
  for (const double end : {box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()}) {
    ends << QString::number(end, 'g', 11);
  }
  return {{"EXTENT", ends.join(',') + (crs.isEmpty() ? "" : " [" + crs + ']')}};
}

/// A click adds a corner, and Backspace takes it back. A right or double click, or Enter, ends.
class PolygonTool : public QgsMapTool {
 public:
  /// Gets no corners if the user gives up.
  using Finish = std::function<void(const QVector<QgsPointXY>&)>;

  PolygonTool(QgsMapCanvas* canvas, Finish finish)
      : QgsMapTool(canvas), finish_(std::move(finish)) {
    setCursor(Qt::CrossCursor);
  }

  void deactivate() override {
    corners_.clear();
    delete sketch_;
    QgsMapTool::deactivate();
  }

 private:
  void canvasMoveEvent(QgsMapMouseEvent* event) override { sketch({event->mapPoint()}); }
  void canvasDoubleClickEvent(QgsMapMouseEvent* /*event*/) override { isLastClick_ = true; }

  void canvasReleaseEvent(QgsMapMouseEvent* event) override {
    if (std::exchange(isLastClick_, false) || event->button() == Qt::RightButton) return end();
    if (event->button() == Qt::LeftButton) corners_ << event->mapPoint();
    sketch({});
  }

  void keyPressEvent(QKeyEvent* event) override {
    if (event->key() == Qt::Key_Escape) {
      finish_({});
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
      end();
    } else if (event->key() == Qt::Key_Backspace && !corners_.isEmpty()) {
      corners_.removeLast();
      sketch({});
    }
  }

  void sketch(const QVector<QgsPointXY>& pointer) {
    if (!sketch_) sketch_ = newOutline(canvas(), 40);
    sketch_->reset(compat::kPolygonGeometry);
    for (const QgsPointXY& corner : corners_ + pointer) sketch_->addPoint(corner);
  }

  void end() {
    const auto corners = std::exchange(corners_, {});
    finish_(corners.size() >= 3 ? corners : QVector<QgsPointXY>());
  }

  Finish finish_;
  QVector<QgsPointXY> corners_;
  QPointer<QgsRubberBand> sketch_;
  bool isLastClick_ = false;
};

}  // namespace

AreaPicker::AreaPicker(QgsMapCanvas& canvas)
    : canvas_(&canvas),
      source_(new QComboBox),
      layer_(new LayerBox(engine::GeometryKind::polygon, LayerBox::Selection::offered)),
      draw_(new QPushButton),
      outline_(newOutline(&canvas, 0)) {
  source_->setObjectName("areaSource");
  source_->addItem(tr("Around the buildings"), kFromBuildings);
  source_->addItem(tr("A polygon layer"), kFromLayer);
  source_->addItem(tr("The map view"), kFromView);
  source_->addItem(tr("A shape drawn on the map"), kFromShape);
  source_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  setFocusProxy(source_);
  setToolTip(tr("The ground to cover. Stations stand within it, unless you give allowed ground."));
  layer_->setObjectName("AREA");
  draw_->setObjectName("drawArea");
  draw_->setCheckable(true);
  draw_->setToolTip(tr("Click each corner, then right-click. Backspace takes a corner back."));

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  for (QWidget* widget : QWidgetList{source_, layer_, draw_}) column->addWidget(widget);

  tool_ = new PolygonTool(&canvas, [this](const QVector<QgsPointXY>& corners) {
    if (!corners.isEmpty()) shape_ = shapeOf(corners, *canvas_);
    stopDrawing();
    emit changed();
  });
  tool_->setButton(draw_);

  connect(this, &AreaPicker::changed, this, &AreaPicker::showChoice);
  connect(layer_, &LayerBox::changed, this, &AreaPicker::changed);
  connect(source_, qOverload<int>(&QComboBox::currentIndexChanged), this, [this] {
    source() == kFromShape&& shape_.isEmpty() && isVisible() ? startDrawing() : stopDrawing();
    emit changed();
  });
  connect(draw_, &QPushButton::clicked, this,
          [this](bool on) { on ? startDrawing() : stopDrawing(); });
  connect(draw_, &QPushButton::toggled, this, &AreaPicker::showChoice);
  connect(&canvas, &QgsMapCanvas::destinationCrsChanged, this, &AreaPicker::showChoice);
  showChoice();
}

AreaPicker::~AreaPicker() {
  stopDrawing();
  delete tool_;
  delete outline_;
}

Request AreaPicker::request() const {
  if (source() == kFromBuildings) return {};
  if (source() == kFromView) return viewOf(*canvas_);
  if (source() == kFromLayer) {
    if (!layer_->layer()) throw QgsProcessingException(tr("The area has no layer. Choose one."));
    return {{"AREA", layer_->value()}};
  }
  if (shape_.isEmpty()) {
    throw QgsProcessingException(
        tr("No area is drawn yet. Press Draw, click its corners on the map, then right-click."));
  }
  return {{"AREA", shape_}};
}

QVariantMap AreaPicker::state() const {
  QVariantMap state{{"from", source()}};
  if (layer_->layer()) state[kFromLayer] = layer_->value();
  if (!shape_.isEmpty()) state[kFromShape] = shape_;
  return state;
}

void AreaPicker::setState(const QVariantMap& state) {
  shape_ = state[kFromShape].toMap();
  layer_->setValue(state[kFromLayer]);
  source_->setCurrentIndex(std::max(0, source_->findData(state["from"])));
  stopDrawing();
  showChoice();
}

void AreaPicker::showEvent(QShowEvent* /*event*/) { showChoice(); }

void AreaPicker::hideEvent(QHideEvent* /*event*/) {
  stopDrawing();
  showChoice();
}

QString AreaPicker::source() const { return source_->currentData().toString(); }

void AreaPicker::startDrawing() {
  if (canvas_->mapTool() != tool_) previousTool_ = canvas_->mapTool();
  canvas_->setMapTool(tool_);
  canvas_->setFocus();
}

void AreaPicker::stopDrawing() {
  if (!canvas_ || !tool_ || canvas_->mapTool() != tool_) return;
  previousTool_ ? canvas_->setMapTool(previousTool_) : canvas_->unsetMapTool(tool_);
}

void AreaPicker::showChoice() {
  layer_->setVisible(source() == kFromLayer);
  draw_->setVisible(source() == kFromShape);
  draw_->setText(draw_->isChecked() ? tr("Click corners, then right-click")
                 : shape_.isEmpty() ? tr("Draw")
                                    : tr("Draw again"));
  if (!outline_) return;
  outline_->reset(compat::kPolygonGeometry);
  if (source() != kFromShape || shape_.isEmpty() || !isVisible()) return;
  try {
    outline_->addGeometry(QgsGeometry::fromWkt(shape_[kWktKey].toString()),
                          QgsCoordinateReferenceSystem(shape_[kCrsKey].toString()));
  } catch (const QgsCsException&) {
    outline_->reset(compat::kPolygonGeometry);  // The map's CRS does not reach that far.
  }
}

}  // namespace stationlayout::gui
