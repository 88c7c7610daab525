#include "processing/layer_source.h"

#include <qgsexpression.h>
#include <qgsexpressioncontextutils.h>
#include <qgsprocessingcontext.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QFileInfo>

#include "maps/features.h"

namespace stationlayout::processing {
namespace {

using engine::Refusal;
using engine::tr;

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

std::shared_ptr<QgsVectorLayer> open(const engine::LayerWanted& wanted, QVariant value,
                                     QgsProcessingContext& context, engine::Words& notes) {
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    value = value.value<QgsProcessingFeatureSourceDefinition>().source.value(
        context.expressionContext());
  } else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    value =
        value.value<QgsProcessingOutputLayerDefinition>().sink.value(context.expressionContext());
  }
  const std::string address = value.toString().toStdString();
  auto layer = borrowed(value.value<QObject*>());
  if (!layer) layer = load(QString::fromStdString(withLayerNamed(wanted, address, notes)), context);
  if (layer && layer->isValid()) return layer;
  const bool isPath = QFileInfo::exists(value.toString());
  throw engine::whyUnopened(wanted.parameter,
                            layer && !isPath ? layer->source().toStdString() : address);
}

QgsCoordinateReferenceSystem crsOf(const QgsVectorLayer& layer) {
  // QGIS does not take a layer of collections for a map layer, and gives it no CRS.
  const auto crs = layer.isSpatial() ? layer.crs() : layer.dataProvider()->crs();
  // That is how a GeoPackage says that it has none.
  return crs.description().startsWith("Undefined ") ? QgsCoordinateReferenceSystem() : crs;
}

/// QGIS reads a GeoPackage without locks, and pools the connections. Once anyone starts to edit the
/// file, such a connection finds every layer empty. A provider that closes empties the pool.
void dropPooledConnections(const QString& geoPackage) {
  const std::unique_ptr<QgsDataProvider> closing(
      QgsProviderRegistry::instance()->createProvider("ogr", geoPackage));
}

/// Newer versions of QGIS let the user filter a source by an expression.
QString filterOf(const auto& definition) {
  if constexpr (requires { definition.filterExpression; }) return definition.filterExpression;
  return {};
}

}  // namespace

/// What a field or an expression gives each feature.
class LayerSource::Evaluator {
 public:
  Evaluator(const engine::Formula& formula, const LayerSource& source)
      : parameter_(formula.parameter),
        context_(source.variables_),
        isAscii_(engine::isAscii(formula.text)) {
    const QString text = QString::fromStdString(formula.text);
    const QgsFields& fields = source.fields_;
    expression_.setExpression(fields.lookupField(text) >= 0 ? QgsExpression::quotedColumnRef(text)
                                                            : text);
    if (expression_.hasParserError()) {
      throw Refusal(tr("%1: “%2” is neither a field of %3 nor a valid expression (%4).", parameter_,
                       formula.text, source.parameter,
                       expression_.parserErrorString().trimmed().toStdString()));
    }
    for (const QString& column : expression_.referencedColumns()) {
      if (column == QgsFeatureRequest::ALL_ATTRIBUTES || fields.lookupField(column) >= 0) continue;
      throw source.noSuchField(formula, column.toStdString());
    }
    attributes_ = expression_.referencedAttributeIndexes(fields).values();
    context_.setFields(fields);
    expression_.prepare(&context_);
  }

  const QgsAttributeList& attributes() const { return attributes_; }

  engine::Value valueFor(const QgsFeature& feature) {
    if (!isAscii_) refuseGarbledText(feature);
    context_.setFeature(feature);
    const QVariant value = expression_.evaluate(&context_);
    if (!expression_.hasEvalError()) return maps::valueOf(value);
    throw Refusal(tr("%1 fails for feature %2: %3", parameter_, feature.id(),
                     expression_.evalErrorString().toStdString()));
  }

 private:
  /// A school whose name was decoded wrongly would not match, and would lose its setback.
  void refuseGarbledText(const QgsFeature& feature) const {
    for (const int index : attributes_) {
      const QString text = feature.attribute(index).toString();
      if (!text.contains(QChar::ReplacementCharacter)) continue;
      throw Refusal(
          tr("%1: the text “%3” of feature %2 is in an unknown code page. Set the layer's "
             "encoding, or name it in a .cpg file beside the shapefile.",
             parameter_, feature.id(), text.toStdString()));
    }
  }

  std::string parameter_;
  QgsExpressionContext context_;
  bool isAscii_;
  QgsExpression expression_;
  QgsAttributeList attributes_;
};

std::string wktOf(const QgsCoordinateReferenceSystem& crs) {
  return crs.isValid() ? crs.toWkt(compat::kPreferredWkt).toStdString() : std::string();
}

LayerSource::LayerSource(const engine::LayerWanted& wanted, const QVariant& value,
                         QgsProcessingContext& context, const QgsExpressionContext& variables,
                         engine::Words& notes)
    : variables_(variables) {
  parameter = wanted.parameter;
  const bool takesTable = wanted.takes(engine::GeometryKind::table);
  label = file = value.toString().toStdString();
  isTextTable = takesTable && engine::isTextFile(file);
  if (isTextTable) return;

  const std::shared_ptr<QgsVectorLayer> layer = open(wanted, value, context, notes);
  takeSnapshot(*layer);
  if (layer->wkbType() == compat::WkbType::NoGeometry && !takesTable) throw hasNoGeometry();
  if (!layer->subsetString().isEmpty()) {
    notes.push_back(tr("%1: only features that pass the layer's filter count: %2", parameter,
                       layer->subsetString().toStdString()));
  }
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
    restrictTo(value, *layer, notes);
}

LayerSource::LayerSource(const std::string& name, QgsVectorLayer& layer) {
  parameter = name;
  takeSnapshot(layer);
}

void LayerSource::takeSnapshot(QgsVectorLayer& layer) {
  const QString shown = layer.providerType() == "memory" ? layer.name() : layer.publicSource();
  label = engine::withoutPassword(shown.toStdString());
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  file = parts.value("path").toString().toStdString();
  table = parts.value("layerName").toString().toStdString();
  isWhole_ = layer.subsetString().isEmpty() && !layer.isModified();
  isTextTable = isWhole_ && !layer.isSpatial() && engine::isTextFile(file);
  isFlatGeobuf_ = layer.storageType() == "FlatGeobuf";
  crs = wktOf(crsOf(layer));
  fields_ = layer.fields();
  columns = maps::columnsOf(fields_);
  const QgsRectangle box = layer.extent();
  if (!box.isNull()) extent = {{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}};
  featureCount = layer.featureCount();
  variables_.appendScope(QgsExpressionContextUtils::layerScope(&layer));
  if (layer.storageType() == "GPKG") dropPooledConnections(QString::fromStdString(file));
  features_ = std::make_shared<QgsVectorLayerFeatureSource>(&layer);
}

void LayerSource::restrictTo(const QVariant& definition, const QgsVectorLayer& layer,
                             engine::Words& notes) {
  const auto limits = definition.value<QgsProcessingFeatureSourceDefinition>();
  const QString filter = filterOf(limits);
  if (!limits.selectedFeaturesOnly && limits.featureLimit < 0 && filter.isEmpty()) return;
  isTextTable = isWhole_ = false;
  if (!filter.isEmpty()) request_.setFilterExpression(filter);
  request_.setLimit(limits.featureLimit);
  const std::string name = layer.name().toStdString();
  if (limits.selectedFeaturesOnly) {
    selection_ = layer.selectedFeatureIds();
    if (selection_->isEmpty()) {
      throw Refusal(
          tr("%1: “Selected features only” is on, but nothing is selected in “%2”. Select some "
             "features, or turn it off.",
             parameter, name));
    }
    featureCount = selection_->size();
    if (filter.isEmpty()) request_.setFilterFids(*selection_);
  }
  notes.push_back(tr("%1: only the chosen part of “%2” counts.", parameter, name));
}

void LayerSource::forEach(const Query& query, const std::function<void(Record&)>& visit) const {
  std::optional<Evaluator> evaluator;
  if (!query.formula.text.empty()) evaluator.emplace(query.formula, *this);
  QgsFeatureRequest request = request_;
  if (!query.wantsAttributes)
    request.setSubsetOfAttributes(evaluator ? evaluator->attributes() : QgsAttributeList());
  if (const auto& box = query.within) {
    request.setFilterRect(QgsRectangle(box->low.x, box->low.y, box->high.x, box->high.y));
  }

  QgsFeatureIterator features = features_->getFeatures(request);
  for (QgsFeature feature; features.nextFeature(feature);) {
    if (selection_ && !selection_->contains(feature.id())) continue;
    const QByteArray wkb = feature.geometry().asWkb();
    Record record{feature.id(),
                  {reinterpret_cast<const unsigned char*>(wkb.constData()),
                   static_cast<std::size_t>(wkb.size())}};
    if (query.wantsAttributes) record.attributes = maps::valuesOf(feature, columns);
    if (evaluator) record.computed = evaluator->valueFor(feature);
    visit(record);
  }
  if (!features.isValid()) throw cutShort(tr("it can no longer be opened"));
}

}  // namespace stationlayout::processing
