// The values of a run's parameters, checked strictly: QGIS itself ignores a misspelt name, and
// takes the default for a value that it cannot read.
#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsexpressioncontext.h>
#include <qgsreferencedgeometry.h>

#include <QStringList>
#include <QVariantMap>
#include <map>
#include <optional>
#include <vector>

#include "export/run.h"
#include "processing/input_layer.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;

namespace stationlayout::processing {

/// Made on the thread that owns the layers. After that it needs neither them nor the context, and
/// may move to any thread.
class Inputs {
 public:
  /// Throws `QgsProcessingException`.
  Inputs(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
         QgsProcessingContext& context);

  /// Throws as the constructor would, but opens no layer.
  static void check(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                    QgsProcessingContext& context);

  /// Whether it has a value, if only its default. A parameter that the algorithm lacks has none.
  bool has(const QString& name) const { return values_.contains(name); }
  /// Whether it has a value other than its default.
  bool changed(const QString& name) const { return changed_.contains(name); }
  /// Whether it was given as empty text, and not just left out.
  bool leftBlank(const QString& name) const { return blank_.contains(name); }

  std::optional<double> number(const QString& name) const;
  std::optional<int> integer(const QString& name) const;
  bool flag(const QString& name) const { return values_.value(name).toBool(); }
  /// A choice, a field's name or an expression.
  QString text(const QString& name) const { return values_.value(name).toString(); }
  QgsCoordinateReferenceSystem crs(const QString& name) const;
  /// Its CRS is invalid if the user stated none.
  QgsReferencedRectangle extent(const QString& name) const;
  /// Null if not given.
  const InputLayer* layer(const QString& name) const;

  const std::map<QString, InputLayer>& layers() const { return layers_; }
  /// Each parameter that has a value, in the algorithm's order, as one would type it.
  const std::vector<exports::Parameter>& asText() const { return asText_; }
  /// What was assumed in opening the layers, for the log.
  const QStringList& notes() const { return notes_; }

  const QgsExpressionContext& expressionContext() const { return expressionContext_; }
  const QgsCoordinateTransformContext& transformContext() const { return transformContext_; }

 private:
  QVariantMap values_;
  QStringList changed_;
  QStringList blank_;
  std::map<QString, InputLayer> layers_;
  std::vector<exports::Parameter> asText_;
  QStringList notes_;
  QgsExpressionContext expressionContext_;
  QgsCoordinateTransformContext transformContext_;
};

}  // namespace stationlayout::processing
