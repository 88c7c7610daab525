#include "gui/request.h"

#include <qgsapplication.h>
#include <qgsexpressioncontextutils.h>
#include <qgsmemoryproviderutils.h>
#include <qgsprocessingregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <QRegularExpression>
#include <QScopeGuard>
#include <QStandardPaths>

#include "maps/qgis_compat.h"
#include "processing/coordinates.h"
#include "processing/evaluator.h"
#include "processing/open_source.h"
#include "processing/stored_layers.h"

namespace stationlayout::gui {
namespace {

bool isLayerValue(const QVariant& value) { return value.userType() == QMetaType::QVariantMap; }

QgsVectorLayer* layerFromShape(const QVariantMap& shape, QgsProcessingContext& context) {
  QgsVectorLayer* layer = QgsMemoryProviderUtils::createMemoryLayer(
      QObject::tr("Drawn area"), {}, compat::WkbType::Polygon,
      QgsCoordinateReferenceSystem(shape[kCrsKey].toString()));
  QgsFeature feature;
  feature.setGeometry(QgsGeometry::fromWkt(shape[kWktKey].toString()));
  layer->dataProvider()->addFeature(feature);
  context.temporaryLayerStore()->addMapLayer(layer);
  return layer;
}

void selectQuietly(QgsVectorLayer& layer, const QgsFeatureIds& features) {
  const QSignalBlocker quiet(layer);
  layer.selectByIds(features);
}

QgsFeatureIds featureIdsOf(const QVariant& list) {
  QgsFeatureIds ids;
  for (const QVariant& id : list.toList()) ids << id.toLongLong();
  return ids;
}

QString quotedForShell(QString word) {
  static const QRegularExpression harmless(R"(\A[A-Za-z0-9_.,:=/@%+-]+\z)");
  if (harmless.match(word).hasMatch()) return word;
  return '\'' + word.replace('\'', R"('\'')") + '\'';
}

/// Whether a process without the project would see in the layer's source what QGIS shows.
bool isPlainFile(const QgsVectorLayer& layer) {
  if (layer.providerType() != "ogr" || layer.isModified()) return false;
  const QgsVectorDataProvider& provider = *layer.dataProvider();
  return QFileInfo(layer.source().section('|', 0, 0)).isFile() && layer.crs() == provider.crs() &&
         layer.fields().count() == provider.fields().count() && provider.encoding() == "UTF-8";
}

/// `formula` is worked out here, if it has a text.
QString sourceForCommand(const algorithms::Parameter& parameter, const QVariant& value,
                         QgsProcessingContext& context, const processing::Scope& scope,
                         const engine::Formula& formula, const QString& copies) {
  const auto chosen = value.value<QgsProcessingFeatureSourceDefinition>();
  const auto& layer =
      *qobject_cast<QgsVectorLayer*>(context.getMapLayer(chosen.source.staticValue().toString()));
  if (!chosen.selectedFeaturesOnly && formula.text.empty() && isPlainFile(layer))
    return layer.source();
  engine::Words notes;
  const engine::SharedSource source =
      processing::openSource({parameter.name, parameter.geometries}, value, context, scope, notes);
  if (source->isTextTable) return QString::fromStdString(source->file);
  return processing::copyTo(copies, *source, formula);
}

}  // namespace

const QgsProcessingAlgorithm& algorithmNamed(const QString& name) {
  return *QgsApplication::processingRegistry()->algorithmById("stationlayout:" + name);
}

QgsVectorLayer* projectLayer(const QString& id) {
  return QgsProject::instance()->mapLayer<QgsVectorLayer*>(id);
}

QgsVectorLayer* layerOf(const QVariant& value) {
  return projectLayer(value.toMap().value(kLayerKey).toString());
}

QString textOf(const QgsCoordinateReferenceSystem& crs) {
  return QString::fromStdString(processing::textOf(crs));
}

Request narrowed(const Request& request, const QString& algorithm) {
  Request taken;
  for (const auto* definition : algorithmNamed(algorithm).parameterDefinitions()) {
    const QString name = definition->name();
    if (request.contains(name) && !definition->isDestination()) taken[name] = request[name];
  }
  return taken;
}

Request withSelectionsFixed(Request request) {
  for (QVariant& value : request) {
    const QgsVectorLayer* layer = layerOf(value);
    QVariantMap choice = value.toMap();
    if (!layer || !choice.value(kSelectedKey).toBool()) continue;
    QVariantList features;
    for (const QgsFeatureId id : layer->selectedFeatureIds()) features << id;
    choice[kFeaturesKey] = features;
    value = choice;
  }
  return request;
}

void withParameters(const Request& request, QgsProcessingContext& context,
                    const std::function<void(const QVariantMap&)>& open) {
  context.setProject(QgsProject::instance());
  context.setExpressionContext(
      QgsExpressionContext(QgsExpressionContextUtils::globalProjectLayerScopes(nullptr)));

  // Processing knows a subset only as the current selection, so a fixed one stands in for it.
  QMap<QgsVectorLayer*, QgsFeatureIds> usersSelections;
  const auto restoreSelections = qScopeGuard([&] {
    for (auto* layer : usersSelections.keys()) selectQuietly(*layer, usersSelections[layer]);
  });

  QVariantMap parameters = request;
  for (auto value = parameters.begin(); value != parameters.end(); ++value) {
    if (!isLayerValue(*value)) continue;
    const QVariantMap choice = value->toMap();
    QgsVectorLayer* layer =
        choice.contains(kWktKey) ? layerFromShape(choice, context) : layerOf(choice);
    if (!layer) {
      throw QgsProcessingException(
          QObject::tr("The layer for %1 is no longer in the project. Choose one in the Station "
                      "Layout panel, then press Check.")
              .arg(value.key()));
    }
    if (choice.contains(kFeaturesKey) && !usersSelections.contains(layer)) {
      usersSelections[layer] = layer->selectedFeatureIds();
      selectQuietly(*layer, featureIdsOf(choice[kFeaturesKey]));
    }
    *value = QVariant::fromValue(
        QgsProcessingFeatureSourceDefinition(layer->id(), choice[kSelectedKey].toBool()));
  }
  open(parameters);
}

QString commandFor(const algorithms::Algorithm& described, Request request,
                   const QString& copies) try {
  const QString id = QString::fromStdString(described.id);
  const QgsProcessingAlgorithm& offered = algorithmNamed(id);
  // Debian 12's `qgis_process` is a wrapper that fails on every command.
  const bool isWrapped = !QStandardPaths::findExecutable("qgis_process.bin").isEmpty();
  QStringList words{"QT_QPA_PLATFORM=offscreen", isWrapped ? "qgis_process.bin" : "qgis_process",
                    "run", offered.id(), "--"};
  const std::string shifts =
      processing::withShiftsOf(QgsProject::instance()->transformContext(),
                               request.value("DATUM_TRANSFORMATION").toString().toStdString());
  if (!shifts.empty()) request["DATUM_TRANSFORMATION"] = QString::fromStdString(shifts);
  engine::Formula setbacks{"SETBACK_EXPRESSION"};
  const QString expression = request.value("SETBACK_EXPRESSION").toString();
  const bool isSettledHere = processing::dependsOnProject(expression);
  if (isSettledHere) setbacks.text = expression.toStdString();

  QgsProcessingContext context;
  withParameters(request, context, [&](const QVariantMap& parameters) {
    const processing::Scope scope(offered.createExpressionContext(parameters, context), context);
    for (const algorithms::Parameter& parameter : described.parameters) {
      const QString name = QString::fromStdString(parameter.name);
      if (!request.contains(name)) continue;
      QString text =
          isSettledHere && name == "SETBACK_EXPRESSION" ? name : request[name].toString();
      if (isLayerValue(request[name])) {
        text = sourceForCommand(parameter, parameters[name], context, scope,
                                name == "BUILDINGS" ? setbacks : engine::Formula(), copies);
      }
      words << name + '=' + quotedForShell(text);
    }
  });
  return words.join(' ');
} catch (const engine::Refusal& refusal) {
  throw QgsProcessingException(refusal.what());
}

}  // namespace stationlayout::gui
