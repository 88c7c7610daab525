// Layers for one file, in any format that QGIS writes. The file changes only on `commit`.
//
// Several of GDAL's drivers do not notice a full disk. So their files are made in memory, and go to
// the disk by code that does.
#pragma once

#include <QString>
#include <QStringList>
#include <list>
#include <optional>
#include <vector>

#include "export/geopackage.h"
#include "export/staged_file.h"
#include "export/table.h"
#include "engine/input/metric_crs.h"
#include "stationlayout/control.h"

class QgsCoordinateReferenceSystem;
class QgsFeatureSink;

namespace stationlayout::processing {

QgsCoordinateReferenceSystem crsOf(const engine::MetricCrs& crs);

/// Throws `exports::WriteError`, which names `destination`, or `Cancelled`.
void fill(QgsFeatureSink& sink, const exports::Table& table, const QString& destination,
          const Control& control);

/// Every member throws `exports::WriteError`.
class StagedLayers {
 public:
  /// Refuses a file that is unwritable or of no known format.
  explicit StagedLayers(QString path);

  /// Only a GeoPackage takes several layers. It keeps those that are not replaced.
  bool isGeoPackage() const { return driver_ == "GPKG"; }
  /// Whether a layer's name is needed to find it again. Ask after the commit.
  bool holdsSeveral() const;

  /// Announces a layer, and refuses a GeoPackage that is locked.
  void expect(const QString& name);
  /// Each expected layer must come. Throws `Cancelled` too.
  void add(const QString& name, exports::Table table, const engine::MetricCrs& crs,
           const Control& control);
  void commit();

 private:
  void writeFiles(const QString& name, exports::Table table, const engine::MetricCrs& crs,
                  const Control& control);
  void stageFilesOf(const QString& folder);
  void removeEarlierShapefile() const;

  QString path_;
  QString driver_;
  int expected_ = 0;

  QStringList names_;
  std::vector<exports::StyledTable> tables_;
  std::optional<exports::StagedPackage> package_;
  /// For the other formats. The main file is the last.
  std::list<exports::StagedFile> files_;
};

}  // namespace stationlayout::processing
