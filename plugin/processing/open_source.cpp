#include "processing/open_source.h"

#include <qgsexpressioncontextutils.h>
#include <qgsprocessingcontext.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <utility>

#include "engine/input/files/city_model.h"
#include "engine/input/files/file_kind.h"
#include "engine/input/files/open_file.h"
#include "engine/input/files/table_source.h"
#include "maps/features.h"
#include "processing/layer_source.h"

namespace stationlayout::processing {
namespace {

using engine::FileKind;

/// Gives a source of the engine's the expressions of QGIS.
class EvaluatedSource : public engine::Source {
 public:
  EvaluatedSource(engine::SharedSource plain, Scope scope)
      : Source(*plain), plain_(std::move(plain)), scope_(std::move(scope)) {
    // `plain_` checks its file itself.
    path_ = driver_ = "";
  }

 private:
  void forEach(const Query& query, const std::function<void(Record&)>& visit) const override {
    if (query.formula.text.empty() || columnNamedBy(query.formula))
      return plain_->read(query, visit);
    const QgsFields fields = maps::fieldsOf({.columns = columns});
    Evaluator evaluator(query.formula, *this, fields, scope_);
    plain_->read({.wantsAttributes = true, .within = query.within}, [&](Record& record) {
      QgsFeature feature =
          maps::featureOf({{record.wkb.begin(), record.wkb.end()}, record.attributes}, fields);
      feature.setId(record.id);
      // The faces of a city model overlap, and `$area` would count the ground under them twice.
      if (feature.geometry().isMultipart() && feature.geometry().area() > 0 && evaluator.measures())
        feature.setGeometry(QgsGeometry::unaryUnion(feature.geometry().asGeometryCollection()));
      record.computed = evaluator.valueFor(feature);
      visit(record);
    });
  }

  engine::SharedSource plain_;
  Scope scope_;
};

/// A layer that belongs to the project, the context or the caller.
std::shared_ptr<QgsVectorLayer> borrowed(QObject* layer) {
  return {qobject_cast<QgsVectorLayer*>(layer), [](QgsVectorLayer* /*layer*/) {}};
}

std::shared_ptr<QgsVectorLayer> load(const QString& source, QgsProcessingContext& context) {
  // Processing takes a path into an archive for a missing file.
  if (source.startsWith("/vsi")) {
    QgsVectorLayer::LayerOptions options(context.transformContext(), false);
    options.skipCrsValidation = true;
    return std::make_shared<QgsVectorLayer>(source, QFileInfo(source).baseName(), "ogr", options);
  }
  return borrowed(QgsProcessingUtils::mapLayerFromString(source, context, true,
                                                         QgsProcessingUtils::LayerHint::Vector));
}

QVariant layerOrAddressIn(const QVariant& value, const QgsExpressionContext& variables) {
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
    return value.value<QgsProcessingFeatureSourceDefinition>().source.value(variables);
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
    return value.value<QgsProcessingOutputLayerDefinition>().sink.value(variables);
  return value;
}

/// The address to read in place of a layer that QGIS has loaded wrongly. Else empty.
std::string betterAddressOf(const engine::LayerWanted& wanted, const LayerSource& layer,
                            const QgsVectorLayer& shown) {
  std::string path = shown.providerType() == "ogr"
                         ? engine::Address(shown.source().toStdString()).path
                         : layer.file;
  const FileKind kind = engine::kindOf(path);
  if (kind == FileKind::cityGml && wanted.parameter == "BUILDINGS") {
    if (!layer.isWhole()) throw engine::partOfCityModel(wanted.parameter);
    return path;
  }
  const bool isText = kind == FileKind::textTable || kind == FileKind::jsonLines;
  return isText && layer.isWhole() && (!layer.hasGeometry || layer.crs.empty()) ? path : "";
}

}  // namespace

engine::SharedSource openSource(const engine::LayerWanted& wanted, const QVariant& value,
                                QgsProcessingContext& context, const Scope& scope,
                                engine::Words& notes) {
  const QVariant given = layerOrAddressIn(value, context.expressionContext());
  const std::string address = given.toString().toStdString();
  auto layer = borrowed(given.value<QObject*>());
  if (!layer) {
    const std::string named = withLayerNamed(wanted, address, notes);
    if (!isRestricted(value) && readerFor(wanted, engine::Address(named)) != FileKind::usual)
      return std::make_shared<EvaluatedSource>(openFile(wanted, named, notes), scope);
    layer = load(QString::fromStdString(named), context);
  }
  if (!layer || !layer->isValid()) {
    const bool isPath = QFileInfo::exists(given.toString());
    throw engine::whyUnopened(wanted.parameter,
                              layer && !isPath ? layer->source().toStdString() : address);
  }

  Scope ofLayer = scope;
  ofLayer.variables.appendScope(QgsExpressionContextUtils::layerScope(layer.get()));
  const auto snapshot = std::make_shared<LayerSource>(wanted.parameter, *layer, ofLayer);
  snapshot->restrictTo(value, *layer, notes);
  std::shared_ptr<engine::Source> source;
  if (const std::string better = betterAddressOf(wanted, *snapshot, *layer); !better.empty()) {
    source = openFile(wanted, better, notes);
    if (!snapshot->crs.empty() && source->crs.empty()) source->crs = snapshot->crs;
  } else {
    source = withPositions(wanted, snapshot);
  }
  if (source == snapshot) return snapshot;
  return std::make_shared<EvaluatedSource>(source, ofLayer);
}

}  // namespace stationlayout::processing
