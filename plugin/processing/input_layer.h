// The one place where layers are opened and read.
//
// It takes what QGIS would misread in silence, and reads it rightly or refuses it: a file of
// several layers, an empty selection, a file that is cut short.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsfeaturerequest.h>
#include <qgsfields.h>
#include <qgsrectangle.h>

#include <functional>
#include <memory>
#include <optional>

class QgsAbstractFeatureSource;
class QgsProcessingContext;
class QgsProcessingParameterFeatureSource;
class QgsVectorLayer;

namespace stationlayout::processing {

class Monitor;

/// A snapshot, with the layer's filter, selection and unsaved edits. It outlives the layer, and may
/// be read on any thread.
class InputLayer {
 public:
  /// Appends what it assumes to `notes`. Throws `QgsProcessingException`.
  InputLayer(const QgsProcessingParameterFeatureSource& parameter, const QVariant& value,
             QgsProcessingContext& context, QStringList& notes);
  InputLayer(QString parameter, QgsVectorLayer& layer);

  struct Query {
    /// No other attribute is fetched.
    QgsAttributeList attributes;
    /// In the layer's CRS.
    std::optional<QgsRectangle> within;
    /// Sets the progress of the monitor's step.
    bool showsProgress = false;
  };

  /// Shows every feature, valid or not, whatever QGIS is set to do with invalid ones. Throws
  /// `Cancelled`, or `QgsProcessingException` if the layer cannot be read to its end.
  void read(const Query& query, Monitor& monitor,
            const std::function<void(const QgsFeature&)>& visit) const;

  /// The parameter's name.
  const QString& parameter() const { return parameter_; }
  /// Where it comes from, without any password.
  const QString& source() const { return source_; }
  /// The file or archive that holds it, and its table there. Either may be empty.
  const QString& file() const { return file_; }
  const QString& table() const { return table_; }
  /// A table in a text file, with no filter, selection or unsaved edit. QGIS misreads many that
  /// spreadsheets save, so read `file` instead of the features.
  bool isTextTable() const { return isTextTable_; }

  const QgsCoordinateReferenceSystem& crs() const { return crs_; }
  const QgsFields& fields() const { return fields_; }
  const QgsRectangle& extent() const { return extent_; }
  /// The layer's variables, for expressions.
  const QgsExpressionContextScope& scope() const { return *scope_; }
  /// Negative if unknown.
  long long featureCount() const { return featureCount_; }

 private:
  void takeSnapshot(QgsVectorLayer& layer);
  void restrictTo(const QVariant& definition, const QgsVectorLayer& layer, QStringList& notes);

  QString parameter_;
  QString source_;
  QString file_;
  QString table_;
  bool isTextTable_ = false;
  QgsCoordinateReferenceSystem crs_;
  QgsFields fields_;
  QgsRectangle extent_;
  std::shared_ptr<const QgsExpressionContextScope> scope_;
  long long featureCount_ = -1;
  bool isFlatGeobuf_ = false;
  bool countIsExact_ = false;
  std::shared_ptr<QgsAbstractFeatureSource> features_;
  QgsFeatureRequest request_;
  std::optional<QgsFeatureIds> selection_;
};

}  // namespace stationlayout::processing
