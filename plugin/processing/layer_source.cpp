#include "processing/layer_source.h"

#include <qgsapplication.h>
#include <qgsdatasourceuri.h>
#include <qgsmessagelog.h>
#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QThread>
#include <QUrlQuery>
#include <mutex>
#include <utility>

#include "engine/input/files/address.h"
#include "engine/input/files/crs_names.h"
#include "maps/features.h"
#include "processing/coordinates.h"

namespace stationlayout::processing {
namespace {

using engine::Refusal;
using engine::tr;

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

/// QGIS leaves out the rows of a text file whose coordinates it cannot read.
std::int64_t rowsInTextOf(const QgsVectorLayer& layer) {
  QUrl url = QUrl::fromEncoded(layer.source().toUtf8());
  QUrlQuery options(url);
  for (const char* name : {"xField", "yField", "zField", "mField", "wktField", "geomType"})
    options.removeAllQueryItems(name);
  options.addQueryItem("geomType", "none");
  url.setQuery(options);
  const std::unique_ptr<QgsDataProvider> rows(
      QgsProviderRegistry::instance()->createProvider("delimitedtext", url.toEncoded()));
  const auto* table = qobject_cast<const QgsVectorDataProvider*>(rows.get());
  return table && table->isValid() ? table->featureCount() : -1;
}

/// A provider whose server fails just ends the read, and says so only in QGIS's log.
class LoggedFailure {
 public:
  /// A WFS downloads on another thread, and names its layer there.
  explicit LoggedFailure(const QString& typeName) {
    connection_ = QObject::connect(
        QgsApplication::messageLog(),
        qOverload<const QString&, const QString&, Qgis::MessageLevel>(
            &QgsMessageLog::messageReceived),
        [typeName, heard = heard_, reader = QThread::currentThread()](
            const QString& message, const QString& /*tag*/, Qgis::MessageLevel level) {
          const bool isOurs =
              typeName.isEmpty() ? QThread::currentThread() == reader : message.contains(typeName);
          if (!isOurs || (level != Qgis::Warning && level != Qgis::Critical)) return;
          const std::scoped_lock lock(heard->mutex);
          if (heard->message.isEmpty()) heard->message = message.simplified();
        });
  }
  ~LoggedFailure() { QObject::disconnect(connection_); }
  LoggedFailure(const LoggedFailure&) = delete;
  LoggedFailure& operator=(const LoggedFailure&) = delete;

  std::string message() const {
    const std::scoped_lock lock(heard_->mutex);
    return heard_->message.toStdString();
  }

 private:
  struct Heard {
    std::mutex mutex;
    QString message;
  };

  std::shared_ptr<Heard> heard_ = std::make_shared<Heard>();
  QMetaObject::Connection connection_;
};

}  // namespace

bool isRestricted(const QVariant& value) {
  if (value.userType() != qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) return false;
  const auto limits = value.value<QgsProcessingFeatureSourceDefinition>();
  return limits.selectedFeaturesOnly || limits.featureLimit >= 0 || !filterOf(limits).isEmpty();
}

LayerSource::LayerSource(const std::string& name, QgsVectorLayer& layer, Scope scope)
    : scope_(std::move(scope)) {
  parameter = name;
  const QString shown = layer.providerType() == "memory" ? layer.name() : layer.publicSource();
  label = engine::withoutPassword(shown.toStdString());
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  file = parts.value("path").toString().toStdString();
  table = parts.value("layerName").toString().toStdString();
  isWhole_ = layer.subsetString().isEmpty() && !layer.isModified();
  hasGeometry = layer.wkbType() != compat::WkbType::NoGeometry;
  if (layer.providerType() == "ogr") {
    path_ = engine::Address(layer.source().toStdString()).path;
    driver_ = layer.storageType().toStdString();
  }
  askWhatItHolds(layer);
  crs = wktOf(crsOf(layer));
  if (crs.empty() && driver_ == "GML") crs = engine::crsNamedIn(path_);
  fields_ = layer.fields();
  columns = maps::columnsOf(fields_);
  const QgsRectangle box = layer.extent();
  if (!box.isNull()) extent = {{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}};
  if (layer.storageType() == "GPKG") dropPooledConnections(QString::fromStdString(file));
  features_ = std::make_shared<QgsVectorLayerFeatureSource>(&layer);
}

void LayerSource::askWhatItHolds(QgsVectorLayer& layer) {
  const QString provider = layer.providerType();
  const QStringList servers = {"WFS", "OAPIF", "arcgisfeatureserver", "postgres", "mssql"};
  isOnServer_ = servers.contains(provider) || driver_ == "WFS" || driver_ == "OAPIF" ||
                driver_ == "PostgreSQL";
  // What QGIS has kept of an answer that failed passes for the whole layer, and so does its count.
  if (isOnServer_ && !layer.isEditable()) layer.dataProvider()->reloadData();
  featureCount = layer.featureCount();
  if (isOnServer_ && !QgsDataSourceUri(layer.source()).useEstimatedMetadata())
    statedCount_ = featureCount;
  if (provider == "WFS") wfsSource_ = layer.source();
  if (provider == "delimitedtext" && hasGeometry && isWhole_) {
    if (const std::int64_t rows = rowsInTextOf(layer); rows > featureCount) {
      warnings.push_back(
          tr("%1: QGIS reads only %2 of the %3 rows of “%4”, and the others do not count. To have "
             "them read, give the file itself, or add it to the project with no geometry.",
             parameter, featureCount, rows, file));
    }
  }
}

std::int64_t LayerSource::statedCountIn(const std::optional<engine::Box>& window) const {
  if (!window) return statedCount_;
  if (wfsSource_.isEmpty() || !isWhole_) return -1;
  const QgsRectangle box(window->low.x, window->low.y, window->high.x, window->high.y);
  QgsDataSourceUri part(wfsSource_);
  part.setParam("filter",
                "intersects_bbox($geometry, geom_from_wkt('" + box.asWktPolygon() + "'))");
  const std::unique_ptr<QgsDataProvider> asked(
      QgsProviderRegistry::instance()->createProvider("WFS", part.uri(false)));
  const auto* counter = qobject_cast<const QgsVectorDataProvider*>(asked.get());
  return counter && counter->isValid() ? counter->featureCount() : -1;
}

void LayerSource::restrictTo(const QVariant& value, const QgsVectorLayer& layer,
                             engine::Words& notes) {
  if (!layer.subsetString().isEmpty()) {
    notes.push_back(tr("%1: only features that pass the layer's filter count: %2", parameter,
                       layer.subsetString().toStdString()));
  }
  if (!isRestricted(value)) return;
  const auto limits = value.value<QgsProcessingFeatureSourceDefinition>();
  const QString filter = filterOf(limits);
  isWhole_ = false;
  statedCount_ = -1;
  request_.setExpressionContext(scope_.variables);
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
  if (!query.formula.text.empty()) evaluator.emplace(query.formula, *this, fields_, scope_);
  QgsFeatureRequest request = request_;
  if (!query.wantsAttributes)
    request.setSubsetOfAttributes(evaluator ? evaluator->attributes() : QgsAttributeList());
  if (const auto& box = query.within) {
    request.setFilterRect(QgsRectangle(box->low.x, box->low.y, box->high.x, box->high.y));
  }

  const std::int64_t stated = statedCountIn(query.within);
  std::optional<LoggedFailure> failure;
  if (isOnServer_) failure.emplace(QgsDataSourceUri(wfsSource_).param("typename"));
  std::int64_t count = 0;
  QgsFeatureIterator features = features_->getFeatures(request);
  for (QgsFeature feature; features.nextFeature(feature); ++count) {
    if (selection_ && !selection_->contains(feature.id())) continue;
    const QByteArray wkb = feature.geometry().asWkb();
    Record record{feature.id(),
                  {reinterpret_cast<const unsigned char*>(wkb.constData()),
                   static_cast<std::size_t>(wkb.size())}};
    if (query.wantsAttributes) record.attributes = maps::valuesOf(feature, columns);
    if (evaluator) record.computed = evaluator->valueFor(feature);
    visit(record);
  }
  requireAll(count, stated);
  if (stated < 0 && failure && !failure->message().empty()) throw cutShort(failure->message());
  if (!features.isValid()) throw cutShort(tr("it can no longer be opened"));
}

}  // namespace stationlayout::processing
