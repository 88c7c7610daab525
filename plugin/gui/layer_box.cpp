#include "gui/layer_box.h"

#include <qgsmaplayercombobox.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QCheckBox>
#include <QRegularExpression>
#include <QVBoxLayout>
#include <algorithm>
#include <tuple>

#include "gui/request.h"
#include "gui/result_layers.h"
#include "maps/qgis_compat.h"

namespace stationlayout::gui {
namespace {

template <typename Rank>
QgsVectorLayer* bestLayer(compat::GeometryType geometry, Rank rank) {
  QVector<QgsVectorLayer*> layers = QgsProject::instance()->layers<QgsVectorLayer*>();
  const auto unfit = std::ranges::remove_if(layers, [&](const QgsVectorLayer* layer) {
    return !layer->isValid() || layer->geometryType() != geometry || isDerived(*layer);
  });
  layers.erase(unfit.begin(), unfit.end());
  return layers.isEmpty() ? nullptr : *std::ranges::max_element(layers, {}, rank);
}

bool mentions(const QString& text, const QString& pattern) {
  return text.contains(QRegularExpression(pattern, QRegularExpression::CaseInsensitiveOption));
}

}  // namespace

LayerBox::LayerBox(engine::GeometryKind accepts, Selection selection) : selection_(selection) {
  const QgsProject* project = QgsProject::instance();
  // Before the combo box hears of it, or it would move on to a neighbouring layer.
  connect(project, qOverload<const QStringList&>(&QgsProject::layersWillBeRemoved), this,
          [this](const QStringList& ids) {
            if (layer() && ids.contains(layer()->id())) setLayer(nullptr);
          });

  layers_ = new QgsMapLayerComboBox;
  layers_->setAllowEmptyLayer(true);
  // As an input, a table of coordinates stands for points, and closed lines for polygons.
  const auto points = selection == Selection::offered ? compat::kPointLayers | compat::kTableLayers
                                                      : QFlags(compat::kPointLayers);
  layers_->setFilters(accepts == engine::GeometryKind::point ? points
                      : accepts == engine::GeometryKind::polygon
                          ? compat::kPolygonLayers | compat::kLineLayers
                      : accepts == engine::GeometryKind::line ? QFlags(compat::kLineLayers)
                                                              : QFlags(compat::kVectorLayers));
  layers_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  layers_->setMinimumContentsLength(8);
  leaveOutDerivedLayers();
  setLayer(nullptr);
  setFocusProxy(layers_);
  selectedOnly_ = new QCheckBox;

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(2);
  column->addWidget(layers_);
  column->addWidget(selectedOnly_);
  showSelection();

  connect(project, &QgsProject::layersAdded, this, &LayerBox::leaveOutDerivedLayers);
  connect(selectedOnly_, &QCheckBox::toggled, this, [this] {
    showSelection();
    emit changed();
  });
  connect(layers_, &QgsMapLayerComboBox::layerChanged, this, &LayerBox::followChoice);
}

QgsVectorLayer* LayerBox::layer() const {
  return qobject_cast<QgsVectorLayer*>(layers_->currentLayer());
}

void LayerBox::setLayer(QgsMapLayer* layer) {
  layers_->setLayer(layer);
  // Without a layer that it lists, the combo box has no current row, and takes the next one added.
  if (layers_->currentIndex() < 0) layers_->setCurrentIndex(0);
}

QVariant LayerBox::value() const {
  if (!layer()) return {};
  QVariantMap choice{{kLayerKey, layer()->id()}};
  if (selectedOnly_->isChecked()) choice[kSelectedKey] = true;
  return choice;
}

void LayerBox::setValue(const QVariant& value) {
  setLayer(layerOf(value));
  selectedOnly_->setChecked(layer() && value.toMap().value(kSelectedKey).toBool());
}

void LayerBox::followChoice() {
  // The combo box also reports when rows move around the same choice.
  const QString id = layer() ? layer()->id() : QString();
  if (id == std::exchange(chosen_, id)) return;
  disconnect(selectionChanges_);
  if (layer()) {
    selectionChanges_ =
        connect(layer(), &QgsVectorLayer::selectionChanged, this, &LayerBox::showSelection);
  }
  selectedOnly_->setChecked(false);
  showSelection();
  emit changed();
}

void LayerBox::leaveOutDerivedLayers() {
  QList<QgsMapLayer*> derived;
  for (QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
    if (isDerived(*layer)) derived << layer;
  }
  layers_->setExceptedLayerList(derived);
}

void LayerBox::showSelection() {
  const int count = layer() ? layer()->selectedFeatureCount() : 0;
  selectedOnly_->setText(tr("Selected features only (%L1)").arg(count));
  // It stays ticked when the selection goes, so that a run fails rather than takes everything.
  const bool applies = count > 0 || selectedOnly_->isChecked();
  selectedOnly_->setVisible(selection_ == Selection::offered && applies);
}

QgsVectorLayer* likelyBuildings(const QgsMapLayer* active) {
  return bestLayer(compat::kPolygonGeometry, [&](const QgsVectorLayer* layer) {
    // A service area is a few polygons, whichever layer was clicked last.
    constexpr int kMany = 50;
    const long long count = layer->featureCount();
    const bool isMany = count >= kMany || count < 0;
    return std::tuple(isMany, engine::mentionsBuildings(layer->name().toStdString()),
                      engine::mentionsBuildings(layer->fields().names().join(' ').toStdString()),
                      layer == active, count);
  });
}

QgsVectorLayer* likelyRoads(const QgsMapLayer* active) {
  // Other lines are rivers, borders or cables, so there must be a sign.
  const auto isOfRoads = [](const QgsVectorLayer* layer) {
    return mentions(
               layer->name(),
               R"(road|street|highway|stra(ß|ss)e|wege|voie|(\b|_)rues?(\b|_)|calle|strade|kadut|дорог|улиц|道路)") ||
           layer->fields().lookupField("highway") >= 0;
  };
  QgsVectorLayer* best = bestLayer(compat::kLineGeometry, [&](const QgsVectorLayer* layer) {
    return std::tuple(isOfRoads(layer), layer == active, layer->featureCount());
  });
  return best && isOfRoads(best) ? best : nullptr;
}

QgsVectorLayer* likelyStations(const QgsMapLayer* active) {
  return bestLayer(compat::kPointGeometry, [&](const QgsVectorLayer* layer) {
    return std::tuple(layer == active, layer->fields().lookupField("station") >= 0,
                      mentions(layer->name(), "station|mast|antenna|siren"));
  });
}

}  // namespace stationlayout::gui
