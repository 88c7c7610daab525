#include "gui/result_layers.h"

#include <qgslayertree.h>
#include <qgsmemoryproviderutils.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <algorithm>

#include <QFile>
#include <QRegularExpression>

#include "formats/layers.h"
#include "formats/package.h"
#include "formats/stored_faults.h"
#include "gui/request.h"
#include "maps/features.h"
#include "maps/styles.h"
#include "processing/layer_source.h"
#include "processing/stored_layers.h"

namespace stationlayout::gui {
namespace {

using formats::LayerKind;

// A custom property, stored in projects.
const QString kDerived = "stationlayout/derived";
using maps::kGroupRole;

QString titleFor(LayerKind kind) { return QString::fromStdString(titleOf(kind)); }

QgsLayerTreeGroup& treeRoot() { return *QgsProject::instance()->layerTreeRoot(); }

QList<QgsLayerTreeGroup*> groupsWithRole(const QString& role) {
  QList<QgsLayerTreeGroup*> found;
  for (QgsLayerTreeGroup* group : treeRoot().findGroups(true)) {
    if (group->customProperty(kGroupRole) == role) found << group;
  }
  return found;
}

QgsLayerTreeGroup& addGroup(QgsLayerTreeGroup& parent, int row, const QString& title,
                            const QString& role) {
  QgsLayerTreeGroup* group = parent.insertGroup(row, title);
  group->setCustomProperty(kGroupRole, role);
  return *group;
}

QgsLayerTreeLayer& add(std::unique_ptr<QgsVectorLayer> layer, LayerKind kind,
                       QgsLayerTreeGroup& group, ResultLayers& layers) {
  if (kind != LayerKind::stations) {
    layer->setCustomProperty(kDerived, true);
    // It can be made again, so QGIS need not warn of its loss.
    layer->setCustomProperty("skipMemoryLayersCheck", 1);
    layer->setReadOnly(true);
  }
  layers[keyOf(kind)] = layer->id();
  return *group.addLayer(QgsProject::instance()->addMapLayer(layer.release(), false));
}

QgsLayerTreeGroup& groupForCheck(const ResultLayers& layers) {
  for (const QVariant& id : layers) {
    QgsLayerTreeLayer* node = treeRoot().findLayer(id.toString());
    if (node && node->parent()->customProperty(kGroupRole).isValid() &&
        (id != layers[keyOf(LayerKind::stations)])) {
      return *QgsLayerTree::toGroup(node->parent());
    }
  }
  const QgsVectorLayer* stations = layerOf(layers, LayerKind::stations);
  const QString title = QObject::tr("Check of %1").arg(stations->name());
  QgsLayerTreeNode* node = treeRoot().findLayer(stations->id());
  if (!node) return addGroup(treeRoot(), 0, title, "check");
  QgsLayerTreeGroup& parent = *QgsLayerTree::toGroup(node->parent());
  return addGroup(parent, parent.children().indexOf(node) + 1, title, "check");
}

std::unique_ptr<QgsVectorLayer> emptyLayer(LayerKind kind, const formats::Table& table,
                                           const QgsCoordinateReferenceSystem& crs) {
  return std::unique_ptr<QgsVectorLayer>(QgsMemoryProviderUtils::createMemoryLayer(
      titleFor(kind), maps::fieldsOf(table), maps::wkbTypeOf(table), crs));
}

void setSource(QgsVectorLayer& layer, const QString& source, const QString& provider) {
  const QgsCoordinateReferenceSystem crs = layer.crs();
  layer.setDataSource(source, layer.name(), provider,
                      QgsDataProvider::ProviderOptions{layer.transformContext()});
  layer.setCrs(crs);
}

}  // namespace

QString keyOf(LayerKind kind) { return QString::fromStdString(std::string(nameOf(kind))); }

QgsVectorLayer* layerOf(const ResultLayers& layers, LayerKind kind) {
  return projectLayer(layers[keyOf(kind)].toString());
}

bool isDerived(const QgsMapLayer& layer) { return layer.customProperty(kDerived).toBool(); }

ResultLayers loadPackage(const QString& path, const QString& title, bool hasDemand) {
  std::vector<std::unique_ptr<QgsVectorLayer>> opened;
  for (const LayerKind kind : formats::kPackageLayers) {
    // Layer boxes show no groups, so the stations' name tells the layouts apart.
    const QString name =
        kind == LayerKind::stations ? QObject::tr("%1 stations").arg(title) : titleFor(kind);
    opened.push_back(std::make_unique<QgsVectorLayer>(path + "|layername=" + keyOf(kind), name));
    if (!opened.back()->isValid()) {
      throw QgsProcessingException(
          QObject::tr("The layout is saved as %1, but QGIS cannot open it there. Choose a results "
                      "folder without “|” in its name.")
              .arg(path));
    }
  }
  for (QgsLayerTreeGroup* earlier : groupsWithRole("layout")) {
    earlier->setItemVisibilityChecked(false);
    earlier->setExpanded(false);
  }
  QgsLayerTreeGroup& group = addGroup(treeRoot(), 0, title, "layout");
  ResultLayers layers;
  for (std::size_t i = 0; i < opened.size(); ++i) {
    const LayerKind kind = formats::kPackageLayers.at(i);
    if (kind == LayerKind::unserved && !hasDemand) continue;
    QgsLayerTreeLayer& node = add(std::move(opened[i]), kind, group, layers);
    node.setItemVisibilityChecked(kind != LayerKind::keepOut);
  }
  return layers;
}

int highestLayoutNumber() {
  static const QRegularExpression last(R"((\d{1,9})\D*$)");
  int highest = 0;
  for (const QgsLayerTreeGroup* group : groupsWithRole("layout"))
    highest = std::max(highest, last.match(group->name()).captured(1).toInt());
  return highest;
}

void movePackage(const ResultLayers& layers, const QString& from, const QString& to) {
  formats::copyPackage(from.toStdString(), to.toStdString());
  for (const LayerKind kind : formats::kPackageLayers) {
    QgsVectorLayer* layer = layerOf(layers, kind);
    if (layer && layer->providerType() == "ogr")
      setSource(*layer, to + layer->source().mid(from.size()), "ogr");
  }
  for (const char* log : {"", "-wal", "-shm"}) QFile::remove(from + log);
}

QgsVectorLayer& addCheckLayer(ResultLayers& layers, LayerKind kind) {
  auto layer =
      emptyLayer(kind, formats::emptyTable(kind), layerOf(layers, LayerKind::stations)->crs());
  maps::applyStyle(*layer, kind);
  add(std::move(layer), kind, groupForCheck(layers), layers);
  return *layerOf(layers, kind);
}

void loadPreview(const QVariantMap& outputs, QgsProcessingContext& context) {
  removePreview();
  QgsLayerTreeGroup& group = addGroup(treeRoot(), 0, QObject::tr("Preview"), "preview");
  ResultLayers layers;
  for (const LayerKind kind : {LayerKind::unreachable, LayerKind::keepOut}) {
    std::unique_ptr<QgsVectorLayer> layer(qobject_cast<QgsVectorLayer*>(
        context.takeResultLayer(outputs[keyOf(kind).toUpper()].toString())));
    if (!layer) continue;
    layer->setName(titleFor(kind));
    maps::applyStyle(*layer, kind);
    add(std::move(layer), kind, group, layers);
  }
  group.setExpanded(false);  // The view misses a group's state while it has no layers.
  group.setExpanded(true);
}

void removePreview() {
  for (QgsLayerTreeGroup* group : groupsWithRole("preview")) {
    for (const QString& id : group->findLayerIds()) {
      const QgsVectorLayer* layer = projectLayer(id);
      if (layer && isDerived(*layer) && layer->providerType() == "memory") {
        QgsProject::instance()->removeMapLayer(id);
      }
    }
    // Whatever the user has put there stays.
    if (group->children().isEmpty()) QgsLayerTree::toGroup(group->parent())->removeChildNode(group);
  }
}

void showInMemory(QgsVectorLayer& layer, const formats::Table& table,
                  const QgsCoordinateReferenceSystem& crs) {
  if (layer.providerType() != "memory") {
    setSource(layer, emptyLayer({}, table, layer.crs())->source(), "memory");
  }
  if (crs != layer.crs()) layer.setCrs(crs);
  const QgsFields fields = maps::fieldsOf(table);
  QgsFeatureList features;
  for (const formats::Row& row : table.rows) features << maps::featureOf(row, fields);
  layer.dataProvider()->truncate();
  layer.dataProvider()->addFeatures(features);
  layer.updateExtents();
  layer.reload();
  layer.triggerRepaint();
}

bool returnToPackage(QgsVectorLayer& layer, const QString& source, bool save) {
  if (layer.providerType() != "memory") return true;
  QgsVectorLayer stored(source, {}, "ogr", QgsVectorLayer::LayerOptions(false));
  if (!stored.isValid() || (save && !processing::replaceFeatures(stored, layer))) return false;
  setSource(layer, source, "ogr");
  layer.triggerRepaint();
  return true;
}

QList<Fault> storedFaults(const ResultLayers& layers, std::optional<double> demandPercent) {
  QgsVectorLayer* violations = layerOf(layers, LayerKind::violations);
  QgsVectorLayer* gaps = layerOf(layers, LayerKind::gaps);
  using processing::LayerSource;
  engine::Findings findings;
  if (violations && violations->isValid())
    findings = formats::readViolations(LayerSource("VIOLATIONS", *violations));
  if (gaps && gaps->isValid()) findings.gaps = formats::readGaps(LayerSource("GAPS", *gaps));
  if (QgsVectorLayer* unserved = layerOf(layers, LayerKind::unserved);
      unserved && unserved->isValid()) {
    findings.unserved = formats::readUnserved(LayerSource("UNSERVED", *unserved));
    findings.figures.demandPercent = demandPercent;
  }
  return faultsOf(findings, layerOf(layers, LayerKind::stations)->crs());
}

}  // namespace stationlayout::gui
