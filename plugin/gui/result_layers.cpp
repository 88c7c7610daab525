#include "gui/result_layers.h"

#include <qgslayertree.h>
#include <qgsmemoryproviderutils.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <algorithm>

#include "export/package.h"
#include "export/qgis_features.h"
#include "export/styles.h"
#include "gui/request.h"
#include "gui/summary.h"

namespace stationlayout::gui {
namespace {

using exports::LayerKind;

// Custom properties, stored in projects.
const QString kDerived = "stationlayout/derived";
const QString kGroupRole = "stationlayout/group";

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
  layers[nameOf(kind)] = layer->id();
  return *group.addLayer(QgsProject::instance()->addMapLayer(layer.release(), false));
}

QgsLayerTreeGroup& groupForCheck(const ResultLayers& layers) {
  for (const QVariant& id : layers) {
    QgsLayerTreeLayer* node = treeRoot().findLayer(id.toString());
    if (node && node->parent()->customProperty(kGroupRole).isValid() &&
        (id != layers[nameOf(LayerKind::stations)])) {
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

std::unique_ptr<QgsVectorLayer> emptyLayer(LayerKind kind, const exports::Table& table,
                                           const QgsCoordinateReferenceSystem& crs) {
  return std::unique_ptr<QgsVectorLayer>(QgsMemoryProviderUtils::createMemoryLayer(
      titleOf(kind), exports::fieldsOf(table), exports::wkbTypeOf(table), crs));
}

void setSource(QgsVectorLayer& layer, const QString& source, const QString& provider) {
  const QgsCoordinateReferenceSystem crs = layer.crs();
  layer.setDataSource(source, layer.name(), provider,
                      QgsDataProvider::ProviderOptions{layer.transformContext()});
  layer.setCrs(crs);
}

/// The new features go in before the old ones go, so that a failure loses nothing.
bool replaceFeatures(QgsVectorLayer& target, const QgsVectorLayer& from) {
  const QgsFeatureIds earlier = target.allFeatureIds();
  QgsFeatureList features;
  QgsFeature feature;
  for (QgsFeatureIterator all = from.getFeatures(); all.nextFeature(feature);) {
    QgsFeature copy(target.fields());
    copy.setGeometry(feature.geometry());
    for (const QString& name : from.fields().names())
      copy.setAttribute(name, feature.attribute(name));
    features << copy;
  }
  QgsVectorDataProvider& provider = *target.dataProvider();
  return (features.isEmpty() || provider.addFeatures(features)) &&
         (earlier.isEmpty() || provider.deleteFeatures(earlier));
}

template <typename Visit>
void forEachRow(const QgsVectorLayer* layer, Visit visit) {
  if (!layer) return;
  const QStringList names = layer->fields().names();
  QgsFeature feature;
  auto all = layer->getFeatures(QgsFeatureRequest().setFlags(compat::kWithoutGeometry));
  while (all.nextFeature(feature)) {
    QVariantMap row;
    for (int i = 0; i < names.size(); ++i) row[names[i]] = feature.attribute(i);
    visit(row, feature.id());
  }
}

}  // namespace

QgsVectorLayer* layerOf(const ResultLayers& layers, LayerKind kind) {
  return projectLayer(layers[nameOf(kind)].toString());
}

bool isDerived(const QgsMapLayer& layer) { return layer.customProperty(kDerived).toBool(); }

ResultLayers loadPackage(const QString& path, const QString& title) {
  std::vector<std::unique_ptr<QgsVectorLayer>> opened;
  for (const LayerKind kind : exports::kPackageLayers) {
    // Layer boxes show no groups, so the stations' name tells the layouts apart.
    const QString name =
        kind == LayerKind::stations ? QObject::tr("%1 stations").arg(title) : titleOf(kind);
    opened.push_back(std::make_unique<QgsVectorLayer>(path + "|layername=" + nameOf(kind), name));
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
    const LayerKind kind = exports::kPackageLayers.at(i);
    QgsLayerTreeLayer& node = add(std::move(opened[i]), kind, group, layers);
    node.setItemVisibilityChecked(kind != LayerKind::keepOut);
  }
  return layers;
}

QgsVectorLayer& addCheckLayer(ResultLayers& layers, LayerKind kind) {
  auto layer =
      emptyLayer(kind, exports::emptyTable(kind), layerOf(layers, LayerKind::stations)->crs());
  exports::applyStyle(*layer, kind);
  add(std::move(layer), kind, groupForCheck(layers), layers);
  return *layerOf(layers, kind);
}

ResultLayers loadPreview(const QVariantMap& outputs, QgsProcessingContext& context) {
  removePreview();
  QgsLayerTreeGroup& group = addGroup(treeRoot(), 0, QObject::tr("Preview"), "preview");
  ResultLayers layers;
  for (const LayerKind kind : {LayerKind::unreachable, LayerKind::keepOut}) {
    std::unique_ptr<QgsVectorLayer> layer(qobject_cast<QgsVectorLayer*>(
        context.takeResultLayer(outputs[nameOf(kind).toUpper()].toString())));
    if (!layer) continue;
    layer->setName(titleOf(kind));
    exports::applyStyle(*layer, kind);
    add(std::move(layer), kind, group, layers);
  }
  group.setExpanded(false);  // The view misses a group's state while it has no layers.
  group.setExpanded(true);
  return layers;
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

void showInMemory(QgsVectorLayer& layer, const exports::Table& table, const QString& crsWkt) {
  if (layer.providerType() != "memory") {
    setSource(layer, emptyLayer({}, table, layer.crs())->source(), "memory");
  }
  if (const auto crs = QgsCoordinateReferenceSystem::fromWkt(crsWkt); crs != layer.crs()) {
    layer.setCrs(crs);
  }
  const QgsFields fields = exports::fieldsOf(table);
  QgsFeatureList features;
  for (const exports::Row& row : table.rows) features << exports::featureOf(row, fields);
  layer.dataProvider()->truncate();
  layer.dataProvider()->addFeatures(features);
  layer.updateExtents();
  layer.reload();
  layer.triggerRepaint();
}

bool returnToPackage(QgsVectorLayer& layer, const QString& source, bool save) {
  if (layer.providerType() != "memory") return true;
  QgsVectorLayer stored(source, {}, "ogr", QgsVectorLayer::LayerOptions(false));
  if (!stored.isValid() || (save && !replaceFeatures(stored, layer))) return false;
  setSource(layer, source, "ogr");
  layer.triggerRepaint();
  return true;
}

Faults faultsIn(const ResultLayers& layers) {
  constexpr int kMostListed = 500;
  const QgsVectorLayer* violations = layerOf(layers, LayerKind::violations);
  const QgsVectorLayer* gaps = layerOf(layers, LayerKind::gaps);
  if (!gaps) gaps = layerOf(layers, LayerKind::unreachable);

  Faults faults;
  QList<Fault> excused;
  forEachRow(violations, [&](const QVariantMap& row, QgsFeatureId id) {
    if (++faults.violations > kMostListed) return;
    faults.listed.append({true, describeViolation(row), violations->id(), id});
  });
  forEachRow(gaps, [&](const QVariantMap& row, QgsFeatureId id) {
    ++faults.gaps;
    QList<Fault>& list = isExcused(row["reason"].toString()) ? excused : faults.listed;
    if (list.size() < kMostListed) list.append({false, describeGap(row), gaps->id(), id});
  });
  faults.listed += excused;
  return faults;
}

}  // namespace stationlayout::gui
