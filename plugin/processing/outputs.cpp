#include "processing/outputs.h"

#include <qgsdatasourceuri.h>
#include <qgsexception.h>
#include <qgsprocessingalgorithm.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>
#include <filesystem>
#include <optional>
#include <set>
#include <utility>

#include "export/qgis_features.h"
#include "export/styles.h"
#include "processing/inputs.h"
#include "processing/monitor.h"
#include "processing/staged_layers.h"

namespace stationlayout::processing {
namespace {

/// Both are empty for a layer that a provider writes: in memory, or on a server.
struct Place {
  QString path;
  /// Only if the user named one.
  QString table;
};

class Styler : public QgsProcessingLayerPostProcessorInterface {
 public:
  explicit Styler(exports::LayerKind kind) : kind_(kind) {}

  void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    if (auto* vector = qobject_cast<QgsVectorLayer*>(layer)) exports::applyStyle(*vector, kind_);
  }

 private:
  exports::LayerKind kind_;
};

QgsProcessingOutputLayerDefinition requestOf(const QVariant& value) {
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    return value.value<QgsProcessingOutputLayerDefinition>();
  }
  if (value.userType() == qMetaTypeId<QgsProperty>()) return {value.value<QgsProperty>()};
  return {value.toString()};
}

Place placeOfSink(const QString& destination) {
  static const QRegularExpression provider(R"(^\w{3,}:)");
  if (destination.startsWith("ogr:")) {
    const QgsDataSourceUri uri(destination.mid(4));
    return uri.database().isEmpty() ? Place{destination.mid(4), {}}
                                    : Place{uri.database(), uri.table()};
  }
  if (destination == QgsProcessing::TEMPORARY_OUTPUT || destination.contains(provider)) return {};
  Place place{destination.section("|layername=", 0, 0), destination.section("|layername=", 1)};
  if (QFileInfo(place.path).suffix().isEmpty() && !QFileInfo(place.path).isDir()) {
    place.path += ".gpkg";
  }
  return place;
}

bool isSameFile(const QString& a, const QString& b) {
  if (a.isEmpty() || b.isEmpty()) return false;
  const auto resolved = [](const QString& path) {
    const QFileInfo file(path);
    return QDir(QFileInfo(file.absolutePath()).canonicalFilePath()).filePath(file.fileName());
  };
  std::error_code missing;
  return std::filesystem::equivalent(a.toStdU16String(), b.toStdU16String(), missing) ||
         resolved(a) == resolved(b);
}

/// Also whether `output` is a part of the shapefile `input`.
bool overwrites(const QString& output, const QString& input) {
  const QFileInfo file(output);
  const QStringList parts{"dbf", "shx", "prj", "cpg"};
  return isSameFile(output, input) ||
         (parts.contains(file.suffix(), Qt::CaseInsensitive) &&
          isSameFile(file.dir().filePath(file.completeBaseName() + ".shp"), input));
}

bool areDifferentTables(const QString& a, const QString& b) {
  return !a.isEmpty() && !b.isEmpty() && a.compare(b, Qt::CaseInsensitive) != 0;
}

}  // namespace

struct Outputs::Output {
  const QgsProcessingParameterDefinition* definition = nullptr;
  QVariant value;
  bool isSink = false;
  Place place;

  std::optional<exports::StagedFile> file;
  /// Shared by the sinks in one GeoPackage.
  std::shared_ptr<StagedLayers> layers;
  exports::LayerKind kind = exports::LayerKind::stations;
  /// Kept for a provider until the commit.
  exports::Table table;
  engine::MetricCrs crs;

  QString tableName() const {
    return place.table.isEmpty() ? QFileInfo(place.path).completeBaseName() : place.table;
  }
};

Outputs::Outputs(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                 QgsProcessingContext& context, const Inputs& inputs, Monitor& monitor)
    : context_(context), monitor_(monitor) {
  for (const auto* definition : algorithm.destinationParameterDefinitions()) {
    auto output = std::make_unique<Output>();
    output->definition = definition;
    output->value = parameters.value(definition->name());
    output->isSink = definition->type() == QgsProcessingParameterFeatureSink::typeName();
    const QgsProcessingOutputLayerDefinition request = requestOf(output->value);
    const QString destination = request.sink.valueAsString(context.expressionContext());
    if (destination.isEmpty()) continue;

    output->place = output->isSink ? placeOfSink(destination)
                                   : Place{QgsProcessingParameters::parameterAsFileOutput(
                                         definition, destination, context)};
    if (output->isSink && request.useRemapping() && output->place.table.isEmpty()) {
      output->place.table = output->tableName();
    }
    refuseClashes(*output, inputs);
    // Appending to a layer, and tables of SpatiaLite, are left to their provider.
    const bool isSpatiaLite =
        destination.startsWith("ogr:") && output->place.path.endsWith(".sqlite");
    if (request.useRemapping() || isSpatiaLite) output->place = {};
    reserve(*output);
    outputs_.emplace(definition->name(), std::move(output));
  }
}

Outputs::~Outputs() = default;

void Outputs::refuseClashes(const Output& output, const Inputs& inputs) const {
  const Place& place = output.place;
  for (const auto& [name, layer] : inputs.layers()) {
    if (!overwrites(place.path, layer.file()) || areDifferentTables(place.table, layer.table())) {
      continue;
    }
    throw QgsProcessingException(
        QObject::tr("%1 would overwrite the input %2 (%3). Choose another file.")
            .arg(output.definition->name(), name, layer.file()));
  }
  for (const auto& [name, other] : outputs_) {
    if (!isSameFile(place.path, other->place.path)) continue;
    if (areDifferentTables(place.table, other->place.table)) continue;
    throw QgsProcessingException(
        QObject::tr("%1 and %2 would both be written to %3. Give each a file of its own or, for "
                    "layers in a GeoPackage, a name of its own: “out.gpkg|layername=gaps”.")
            .arg(name, output.definition->name(), place.path));
  }
}

void Outputs::reserve(Output& output) {
  const Place& place = output.place;
  if (!output.isSink) {
    output.file.emplace(place.path);
    return;
  }
  if (place.path.isEmpty()) return;
  for (const auto& [name, other] : outputs_) {
    if (isSameFile(place.path, other->place.path)) output.layers = other->layers;
  }
  if (!output.layers) output.layers = std::make_shared<StagedLayers>(place.path);
  if (!place.table.isEmpty() && !output.layers->isGeoPackage()) {
    throw QgsProcessingException(
        QObject::tr("%1: only a GeoPackage takes a layer name. Leave out the name, or use .gpkg.")
            .arg(output.definition->name()));
  }
  output.layers->expect(output.tableName());
}

void Outputs::setLayer(const QString& name, exports::LayerKind kind, exports::Table table,
                       const engine::MetricCrs& crs) {
  Output& output = *outputs_.at(name);
  output.kind = kind;
  if (!output.layers) {
    output.table = std::move(table);
    output.crs = frame;
    return;
  }
  monitor_.work([&](const Control& control) {
    output.layers->add(output.tableName(), std::move(table), frame, control);
  });
}

void Outputs::setLayers(const std::map<QString, exports::LayerKind>& sinks,
                        const exports::Run& run) {
  for (const auto& sink : sinks) {
    if (!wanted(sink.first)) continue;
    exports::Table table;
    monitor_.work(
        [&](const Control& control) { table = exports::tableOf(sink.second, run, control); });
    setLayer(sink.first, sink.second, std::move(table), run.scene.crs);
  }
}

exports::StagedFile& Outputs::file(const QString& name) { return *outputs_.at(name)->file; }

QString Outputs::path(const QString& name) const { return outputs_.at(name)->place.path; }

QString Outputs::sendToProvider(const Output& output) {
  QString source;
  const std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
      output.definition, output.value, exports::fieldsOf(output.table),
      exports::wkbTypeOf(output.table), crsOf(output.crs), context_, source));
  if (!sink) exports::failToWrite(output.definition->name(), QObject::tr("it cannot be created"));
  fill(*sink, output.table, output.definition->name(), {});
  return source;
}

void Outputs::styleWhenLoaded(const Output& output, const QString& source) {
  const QgsProcessingOutputLayerDefinition request = requestOf(output.value);
  if (!request.destinationProject || request.useRemapping()) return;
  if (!context_.willLoadLayerOnCompletion(source)) {
    const QString title = request.destinationName.isEmpty() ? output.definition->description()
                                                            : request.destinationName;
    context_.addLayerToLoadOnCompletion(
        source, {title, request.destinationProject, output.definition->name(),
                 QgsProcessingUtils::LayerHint::Vector});
  }
  context_.layerToLoadOnCompletionDetails(source).setPostProcessor(new Styler(output.kind));
}

QVariantMap Outputs::commit() {
  QVariantMap results;
  // What can still fail goes first: providers, then GeoPackages. Renaming comes last.
  for (const auto& [name, output] : outputs_) {
    if (output->isSink && !output->layers) results[name] = sendToProvider(*output);
  }
  std::set<StagedLayers*> committed;
  for (const bool geoPackages : {true, false}) {
    for (const auto& [name, output] : outputs_) {
      StagedLayers* layers = output->layers.get();
      if (!layers || layers->isGeoPackage() != geoPackages) continue;
      if (committed.insert(layers).second) layers->commit();
      const bool isNamed = layers->holdsSeveral() || !output->place.table.isEmpty();
      results[name] = output->place.path + (isNamed ? "|layername=" + output->tableName() : "");
    }
  }
  for (const auto& [name, output] : outputs_) {
    if (output->isSink) {
      styleWhenLoaded(*output, results[name].toString());
      continue;
    }
    if (QFile::exists(output->file->path())) output->file->commit();
    results[name] = output->place.path;
  }
  return results;
}

}  // namespace stationlayout::processing
