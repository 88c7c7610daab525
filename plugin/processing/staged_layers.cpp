#include "processing/staged_layers.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <qgsogrutils.h>
#include <qgsvectorfilewriter.h>

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>
#include <QUuid>
#include <utility>

#include "export/error.h"
#include "export/gdal_errors.h"
#include "export/qgis_features.h"

namespace stationlayout::processing {
namespace {

class MemoryFolder {
 public:
  MemoryFolder() { VSIMkdir(path_.toUtf8(), 0700); }
  ~MemoryFolder() { VSIRmdirRecursive(path_.toUtf8()); }
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;

  const QString& path() const { return path_; }

 private:
  QString path_ = "/vsimem/" + QUuid::createUuid().toString(QUuid::Id128);
};

/// A spreadsheet would run such text as a formula.
void defuseFormulas(exports::Table& table) {
  static const QRegularExpression formula("^[=+\\-@\t\r]");
  for (exports::Row& row : table.rows) {
    for (QVariant& value : row.values) {
      if (value.userType() == QMetaType::QString && value.toString().contains(formula)) {
        value = "'" + value.toString();
      }
    }
  }
}

}  // namespace

QgsCoordinateReferenceSystem crsOf(const engine::MetricCrs& crs) {
  const QgsCoordinateReferenceSystem coded(QString::fromStdString(crs.code));
  return coded.isValid() ? coded
                         : QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(crs.wkt));
}

void fill(QgsFeatureSink& sink, const exports::Table& table, const QString& destination,
          const Control& control) {
  const QgsFields fields = exports::fieldsOf(table);
  for (const exports::Row& row : table.rows) {
    exports::throwIfCancelled(control);
    QgsFeature feature = exports::featureOf(row, fields);
    if (!sink.addFeature(feature, QgsFeatureSink::FastInsert)) {
      exports::failToWrite(destination, sink.lastError());
    }
  }
  if (!sink.flushBuffer()) exports::failToWrite(destination, sink.lastError());
}

StagedLayers::StagedLayers(QString path)
    : path_(std::move(path)),
      driver_(QgsVectorFileWriter::driverForExtension(QFileInfo(path_).suffix().toLower())) {
  if (driver_.isEmpty()) {
    throw exports::WriteError(QObject::tr("Cannot write %1: its ending names no format for layers. "
                                          "Use .gpkg, .shp or .geojson, for example.")
                                  .arg(path_));
  }
  exports::checkWritable(path_);
}

bool StagedLayers::holdsSeveral() const {
  if (!isGeoPackage()) return false;
  const gdal::dataset_unique_ptr dataset(
      GDALOpenEx(path_.toUtf8(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  return dataset && GDALDatasetGetLayerCount(dataset.get()) > 1;
}

void StagedLayers::expect(const QString& name) {
  ++expected_;
  if (isGeoPackage()) package_.emplace(path_, exports::PackageFormat{.layers = {name}});
}

void StagedLayers::add(const QString& name, exports::Table table, const engine::MetricCrs& crs,
                       const Control& control) {
  if (!isGeoPackage()) {
    writeFiles(name, std::move(table), frame, control);
    return;
  }
  names_ << name;
  tables_.push_back({std::move(table)});
  if (names_.size() < expected_) return;
  package_.emplace(path_, exports::PackageFormat{.layers = names_});
  package_->write(std::exchange(tables_, {}), {}, frame, control);
}

void StagedLayers::writeFiles(const QString& name, exports::Table table, const engine::MetricCrs& crs,
                              const Control& control) {
  if (driver_ == "CSV") defuseFormulas(table);
  const MemoryFolder folder;
  const exports::GdalErrors errors(path_);
  const QString draft = folder.path() + '/' + QFileInfo(path_).fileName();
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = driver_;
  options.layerName = name;
  options.fileEncoding = "UTF-8";
  options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(driver_);
  // An empty SRID would drop the CRS from a SQLite file.
  options.layerOptions =
      QgsVectorFileWriter::defaultLayerOptions(driver_).filter(QRegularExpression("[^=]$"));
  std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
      draft, exports::fieldsOf(table), exports::wkbTypeOf(table), crsOf(crs), {}, options));
  if (writer->hasError() != QgsVectorFileWriter::NoError) {
    exports::failToWrite(path_, writer->errorMessage());
  }
  fill(*writer, table, path_, control);
  writer.reset();
  errors.check();
  stageFilesOf(folder.path());
}

void StagedLayers::stageFilesOf(const QString& folder) {
  const QFileInfo main(path_);
  const CPLStringList names(VSIReadDir(folder.toUtf8()));
  for (int i = 0; i < names.size(); ++i) {
    const QString name = QString::fromUtf8(names[i]);
    vsi_l_offset size = 0;
    const auto* bytes = VSIGetMemFileBuffer((folder + '/' + name).toUtf8(), &size, FALSE);
    if (!std::in_range<int>(size) || (!bytes && name == main.fileName())) break;
    // Drivers choose the letter case of the ending themselves.
    const bool isMain = name.compare(main.fileName(), Qt::CaseInsensitive) == 0;
    auto& file =
        isMain ? files_.emplace_back(path_) : files_.emplace_front(main.dir().filePath(name));
    file.write(
        QByteArray::fromRawData(reinterpret_cast<const char*>(bytes), static_cast<int>(size)));
  }
  if (files_.empty() || std::ssize(files_) != names.size() ||
      files_.back().destination() != path_) {
    throw exports::WriteError(
        QObject::tr("Cannot write %1: this format cannot hold the layer. Use a GeoPackage (.gpkg).")
            .arg(path_));
  }
}

void StagedLayers::removeEarlierShapefile() const {
  // Its indexes would be stale, and without its .shp no mix of old and new parts can be opened.
  const QFileInfo main(path_);
  for (const char* ending : {".shp", ".qix", ".sbn", ".sbx", ".qpj"}) {
    QFile::remove(main.dir().filePath(main.completeBaseName() + ending));
  }
}

void StagedLayers::commit() {
  if (package_) package_->commit();
  if (driver_ == "ESRI Shapefile") removeEarlierShapefile();
  for (exports::StagedFile& file : files_) file.commit();
}

}  // namespace stationlayout::processing
