#include "processing/sinks.h"

#include <qgsprocessingalgorithm.h>
#include <qgsvectorlayer.h>

#include "maps/features.h"
#include "maps/styles.h"

namespace stationlayout::processing {
namespace {

using algorithms::Parameter;

class Styler : public QgsProcessingLayerPostProcessorInterface {
 public:
  explicit Styler(formats::LayerKind kind) : kind_(kind) {}

  void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    if (auto* vector = qobject_cast<QgsVectorLayer*>(layer)) maps::applyStyle(*vector, kind_);
  }

 private:
  formats::LayerKind kind_;
};

QgsProcessingOutputLayerDefinition requestOf(const QVariant& value) {
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    return value.value<QgsProcessingOutputLayerDefinition>();
  }
  if (value.userType() == qMetaTypeId<QgsProperty>()) return {value.value<QgsProperty>()};
  return {value.toString()};
}

formats::Destination destinationOfSink(const std::string& name, const QString& text, bool appends) {
  formats::Destination layer = formats::layerDestination(name, text.toStdString());
  const bool isSpatiaLite = text.startsWith("ogr:") && layer.path.ends_with(".sqlite");
  layer.byProvider = layer.byProvider || appends || isSpatiaLite;
  // QGIS projects what it appends.
  layer.needsCrsCode = layer.needsCrsCode && !appends;
  return layer;
}

}  // namespace

std::vector<formats::Destination> Sinks::destinations() const {
  std::vector<formats::Destination> all;
  for (const Parameter& output : described.parameters) {
    if (!output.isOutput()) continue;
    const QString name = QString::fromStdString(output.name);
    const QgsProcessingOutputLayerDefinition request = requestOf(parameters.value(name));
    const QString text = request.sink.valueAsString(context.expressionContext());
    if (text.isEmpty()) continue;
    if (output.type == Parameter::Type::sink) {
      all.push_back(destinationOfSink(output.name, text, request.useRemapping()));
    } else {
      const QString path = QgsProcessingParameters::parameterAsFileOutput(
          offered.parameterDefinition(name), text, context);
      all.push_back({output.name, path.toStdString()});
    }
  }
  return all;
}

std::string Sinks::write(const std::string& name, const formats::Table& table,
                         const engine::MetricCrs& crs) const {
  const QgsFields fields = maps::fieldsOf(table);
  QString source;
  const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
      offered.parameterDefinition(QString::fromStdString(name)), parameters, fields,
      maps::wkbTypeOf(table), maps::crsOf(crs), context, source));
  if (!sink) formats::failToWrite(name, engine::tr("it cannot be created"));
  const auto add = [&](const formats::Row& row) {
    QgsFeature feature = maps::featureOf(row, fields);
    return sink->addFeature(feature, QgsFeatureSink::FastInsert);
  };
  if (!std::ranges::all_of(table.rows, add) || !sink->flushBuffer())
    formats::failToWrite(name, engine::withoutPassword(sink->lastError().toStdString()));
  return source.toStdString();
}

void Sinks::styleWhenLoaded(const QVariantMap& results) const {
  for (const Parameter& sink : described.parameters) {
    const QString name = QString::fromStdString(sink.name);
    if (sink.type != Parameter::Type::sink || !results.contains(name)) continue;
    const QgsProcessingOutputLayerDefinition request = requestOf(parameters.value(name));
    if (!request.destinationProject || request.useRemapping()) continue;
    const QString source = results[name].toString();
    if (!context.willLoadLayerOnCompletion(source)) {
      const QString title = request.destinationName.isEmpty() ? QString::fromStdString(sink.title)
                                                              : request.destinationName;
      context.addLayerToLoadOnCompletion(
          source, {title, request.destinationProject, name, QgsProcessingUtils::LayerHint::Vector});
    }
    context.layerToLoadOnCompletionDetails(source).setPostProcessor(new Styler(sink.layer));
  }
}

}  // namespace stationlayout::processing
