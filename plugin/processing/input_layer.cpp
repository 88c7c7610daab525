#include "processing/input_layer.h"

#include <cpl_error.h>
#include <gdal.h>
#include <qgsexception.h>
#include <qgsexpressioncontextutils.h>
#include <qgsogrutils.h>
#include <qgsprocessingcontext.h>
#include <qgsproviderregistry.h>
#include <qgsprovidersublayerdetails.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QFileInfo>
#include <algorithm>
#include <utility>

#include "export/qgis_compat.h"
#include "processing/monitor.h"

namespace stationlayout::processing {
namespace {

using Sublayers = QList<QgsProviderSublayerDetails>;

/// Keeps the first failure that GDAL reports on this thread. QGIS ends a read in silence.
class ReadFailure {
 public:
  ReadFailure() { CPLPushErrorHandlerEx(&ReadFailure::note, this); }
  ~ReadFailure() { CPLPopErrorHandler(); }
  ReadFailure(const ReadFailure&) = delete;
  ReadFailure& operator=(const ReadFailure&) = delete;

  const QString& message() const { return message_; }

 private:
  static void CPL_STDCALL note(CPLErr severity, CPLErrorNum /*number*/, const char* text) {
    auto* self = static_cast<ReadFailure*>(CPLGetErrorHandlerUserData());
    const QString message = QString::fromUtf8(text).trimmed();
    // GEOS objects to broken rings, but they are delivered, and repaired later.
    const bool isAboutShape =
        message.startsWith("IllegalArgumentException") || message.startsWith("TopologyException");
    if (severity >= CE_Failure && !isAboutShape && self->message_.isEmpty()) {
      self->message_ = message;
    }
  }

  QString message_;
};

bool isTextFile(const QString& path) {
  const QFileInfo file(path);
  return file.isFile() &&
         QStringList{"csv", "tsv", "txt"}.contains(file.suffix(), Qt::CaseInsensitive);
}

bool fits(const QgsProviderSublayerDetails& sublayer, const QList<int>& types) {
  const auto takes = [&](compat::SourceType type) {
    return types.contains(static_cast<int>(type));
  };
  if (takes(compat::kTableSource)) return true;
  const compat::GeometryType geometry = QgsWkbTypes::geometryType(sublayer.wkbType());
  if (geometry == compat::kNullGeometry) return false;
  return geometry == compat::kUnknownGeometry || takes(compat::kAnyGeometrySource) ||
         (geometry == compat::kPointGeometry && takes(compat::kPointSource)) ||
         (geometry == compat::kLineGeometry && takes(compat::kLineSource)) ||
         (geometry == compat::kPolygonGeometry && takes(compat::kPolygonSource));
}

Sublayers sublayersOf(const QString& path) {
  // Asking would parse these a second time, and they hold one layer.
  const QStringList single{"shp", "geojson", "json", "fgb", "csv", "txt", "tsv"};
  if (single.contains(QFileInfo(path).suffix(), Qt::CaseInsensitive)) return {};
  Sublayers sublayers;
  for (const auto& sublayer : QgsProviderRegistry::instance()->querySublayers(path)) {
    // Archives made on a Mac hold a shadow of each file.
    const bool isOfUser = sublayer.name() != "layer_styles" && !sublayer.uri().contains("__MACOSX");
    if (sublayer.providerKey() == "ogr" && isOfUser) sublayers << sublayer;
  }
  return sublayers;
}

QgsProviderSublayerDetails chooseSublayer(const QgsProcessingParameterFeatureSource& parameter,
                                          const QString& path, const Sublayers& sublayers) {
  const bool wantsStations = parameter.name() == "STATIONS" || parameter.name() == "EXISTING";
  Sublayers fitting;
  QStringList names;
  for (const auto& sublayer : sublayers) {
    names << sublayer.name();
    if (!fits(sublayer, parameter.dataTypes())) continue;
    if (wantsStations && sublayer.name() == "stations") return sublayer;
    fitting << sublayer;
  }
  if (fitting.size() == 1) return fitting.first();
  const auto& example = fitting.isEmpty() ? sublayers.first() : fitting.first();
  throw QgsProcessingException(
      QObject::tr("%1: %2 holds several layers (%3). Name the one to use, as in “%4”.")
          .arg(parameter.name(), path, names.join(", "), example.uri()));
}

/// Left alone, QGIS would take the first layer of a file that has several.
QString withLayerNamed(const QgsProcessingParameterFeatureSource& parameter, const QString& source,
                       QStringList& notes) {
  const QString path = source.section('|', 0, 0);
  const QString options = source.mid(path.size());
  const bool isNamed = options.contains("|layername=") || options.contains("|layerid=");
  if (isNamed || !QFileInfo::exists(path)) return source;
  const Sublayers sublayers = sublayersOf(path);
  if (sublayers.isEmpty()) return source;
  if (sublayers.size() == 1) return sublayers.first().uri() + options;
  const QgsProviderSublayerDetails chosen = chooseSublayer(parameter, path, sublayers);
  notes
      << QObject::tr("%1: using the layer “%2” of %3.").arg(parameter.name(), chosen.name(), path);
  return chosen.uri() + options;
}

QString whyUnopened(const QString& parameter, const QString& source) {
  const QString path = source.section('|', 0, 0);
  if (!QFileInfo::exists(path)) {
    return QObject::tr("%1: there is no file or layer “%2”. Check its name and its folder.")
        .arg(parameter, QgsDataSourceUri::removePassword(path));
  }
  QStringList names;
  for (const auto& sublayer : sublayersOf(path)) names << sublayer.name();
  if (path != source && !names.isEmpty()) {
    return QObject::tr("%1: “%2” cannot be opened. The file's layers are: %3.")
        .arg(parameter, source, names.join(", "));
  }
  return QObject::tr(
             "%1: “%2” cannot be opened. It is cut short, damaged, unreadable or no vector layer. "
             "Copy or export it again; a shapefile needs its .shx and .dbf beside it.")
      .arg(parameter, source);
}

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

std::shared_ptr<QgsVectorLayer> open(const QgsProcessingParameterFeatureSource& parameter,
                                     QVariant value, QgsProcessingContext& context,
                                     QStringList& notes) {
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    value = value.value<QgsProcessingFeatureSourceDefinition>().source.value(
        context.expressionContext());
  } else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
    value =
        value.value<QgsProcessingOutputLayerDefinition>().sink.value(context.expressionContext());
  }
  auto layer = borrowed(value.value<QObject*>());
  if (!layer) layer = load(withLayerNamed(parameter, value.toString(), notes), context);
  if (layer && layer->isValid()) return layer;
  const bool isPath = QFileInfo::exists(value.toString());
  throw QgsProcessingException(
      whyUnopened(parameter.name(), layer && !isPath ? layer->source() : value.toString()));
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

/// Through its index, a FlatGeobuf that is cut short just yields fewer features.
bool lacksItsLastFeature(const QString& path) {
  const gdal::dataset_unique_ptr dataset(
      GDALOpenEx(path.toUtf8(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  OGRLayerH layer = dataset ? GDALDatasetGetLayer(dataset.get(), 0) : nullptr;
  if (!layer || !OGR_L_TestCapability(layer, OLCRandomRead)) return false;
  const GIntBig count = OGR_L_GetFeatureCount(layer, FALSE);
  return count > 0 && !gdal::ogr_feature_unique_ptr(OGR_L_GetFeature(layer, count - 1));
}

QgsProcessingException cutShort(const InputLayer& layer, const QString& evidence) {
  return {QObject::tr("%1: “%2” is cut short or damaged (%3). Copy or export it again.")
              .arg(layer.parameter(), layer.source(), evidence)};
}

}  // namespace

InputLayer::InputLayer(const QgsProcessingParameterFeatureSource& parameter, const QVariant& value,
                       QgsProcessingContext& context, QStringList& notes)
    : parameter_(parameter.name()) {
  const bool takesTable = parameter.dataTypes().contains(static_cast<int>(compat::kTableSource));
  if (takesTable && isTextFile(value.toString())) {
    source_ = file_ = value.toString();
    isTextTable_ = true;
    return;
  }
  const std::shared_ptr<QgsVectorLayer> opened = open(parameter, value, context, notes);
  QgsVectorLayer& layer = *opened;
  if (layer.wkbType() == compat::WkbType::NoGeometry && !takesTable) {
    throw QgsProcessingException(
        QObject::tr("%1: “%2” has no geometry. Choose a map layer; “Create points layer from "
                    "table” makes one from columns of coordinates.")
            .arg(parameter_, layer.publicSource()));
  }
  takeSnapshot(layer);
  if (!layer.subsetString().isEmpty()) {
    notes << QObject::tr("%1: only features that pass the layer's filter count: %2")
                 .arg(parameter_, layer.subsetString());
  }
  if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
    restrictTo(value, layer, notes);
  }
}

InputLayer::InputLayer(QString parameter, QgsVectorLayer& layer)
    : parameter_(std::move(parameter)) {
  takeSnapshot(layer);
}

void InputLayer::takeSnapshot(QgsVectorLayer& layer) {
  source_ = layer.providerType() == "memory" ? layer.name() : layer.publicSource();
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  file_ = parts.value("path").toString();
  table_ = parts.value("layerName").toString();
  const bool isWhole = layer.subsetString().isEmpty() && !layer.isModified();
  isTextTable_ = isWhole && !layer.isSpatial() && isTextFile(file_);
  crs_ = crsOf(layer);
  fields_ = layer.fields();
  extent_ = layer.extent();
  scope_.reset(QgsExpressionContextUtils::layerScope(&layer));
  featureCount_ = layer.featureCount();
  isFlatGeobuf_ = layer.storageType() == "FlatGeobuf";
  // Other formats count deleted rows or estimate, and GDAL reports it when they end early.
  countIsExact_ = isWhole && isFlatGeobuf_;
  if (layer.storageType() == "GPKG") dropPooledConnections(file_);
  features_ = std::make_shared<QgsVectorLayerFeatureSource>(&layer);
}

void InputLayer::restrictTo(const QVariant& definition, const QgsVectorLayer& layer,
                            QStringList& notes) {
  const auto limits = definition.value<QgsProcessingFeatureSourceDefinition>();
  const QString filter = filterOf(limits);
  if (!limits.selectedFeaturesOnly && limits.featureLimit < 0 && filter.isEmpty()) return;
  isTextTable_ = countIsExact_ = false;
  if (!filter.isEmpty()) request_.setFilterExpression(filter);
  request_.setLimit(limits.featureLimit);
  if (limits.selectedFeaturesOnly) {
    selection_ = layer.selectedFeatureIds();
    if (selection_->isEmpty()) {
      throw QgsProcessingException(
          QObject::tr("%1: “Selected features only” is on, but nothing is selected in “%2”. "
                      "Select some features, or turn it off.")
              .arg(parameter_, layer.name()));
    }
    featureCount_ = selection_->size();
    if (filter.isEmpty()) request_.setFilterFids(*selection_);
  }
  notes << QObject::tr("%1: only the chosen part of “%2” counts.").arg(parameter_, layer.name());
}

void InputLayer::read(const Query& query, Monitor& monitor,
                      const std::function<void(const QgsFeature&)>& visit) const {
  QgsFeatureRequest request = request_;
  request.setSubsetOfAttributes(query.attributes);
  if (query.within) request.setFilterRect(*query.within);

  const ReadFailure failure;
  if (isFlatGeobuf_ && lacksItsLastFeature(file_)) {
    throw cutShort(*this, QObject::tr("its last feature is missing"));
  }
  QgsFeatureIterator features = features_->getFeatures(request);
  QgsFeature feature;
  long long count = 0;
  while (features.nextFeature(feature) && failure.message().isEmpty()) {
    if (!selection_ || selection_->contains(feature.id())) visit(feature);
    if (++count % 64 != 0) continue;
    monitor.throwIfCancelled();
    if (query.showsProgress) monitor.setProgress(1.0 * count / std::max(count, featureCount_));
  }
  if (!failure.message().isEmpty()) throw cutShort(*this, failure.message());
  if (!features.isValid()) throw cutShort(*this, QObject::tr("it can no longer be opened"));
  if (countIsExact_ && !query.within && count < featureCount_) {
    throw cutShort(*this, QObject::tr("%1 of %2 features are there").arg(count).arg(featureCount_));
  }
}

}  // namespace stationlayout::processing
