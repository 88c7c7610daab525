// What a field or an expression gives each feature.
#pragma once

#include <qgsdistancearea.h>
#include <qgsexpression.h>
#include <qgsexpressioncontext.h>
#include <qgsfields.h>

#include "engine/input/source.h"
#include "maps/qgis_compat.h"

class QgsProcessingContext;

namespace stationlayout::processing {

/// All that an expression takes from its run, other than the feature. A copy, for any thread.
struct Scope {
  Scope() = default;
  Scope(const QgsExpressionContext& variables, const QgsProcessingContext& context);

  QgsExpressionContext variables;
  QgsCoordinateTransformContext shifts;
  QString ellipsoid;
  compat::DistanceUnit distanceUnit = compat::kMetres;
  compat::AreaUnit areaUnit = compat::kSquareMetres;
};

/// Whether it could give other values in another project: by its variables, its ellipsoid and its
/// units, its other layers, or the ids of its features.
bool dependsOnProject(const QString& expression);

class Evaluator {
 public:
  /// Throws `Refusal` for a field or a variable that does not exist.
  Evaluator(const engine::Formula& formula, const engine::Source& source, const QgsFields& fields,
            const Scope& scope);

  const QgsAttributeList& attributes() const { return attributes_; }
  bool measures() const { return expression_.needsGeometry(); }
  /// Throws `Refusal`.
  engine::Value valueFor(const QgsFeature& feature);

 private:
  void measureOnTheGround(const std::string& crs, const Scope& scope);
  void refuseUnknownVariables();
  void refuseGarbledText(const QgsFeature& feature) const;

  std::string parameter_;
  QgsExpressionContext context_;
  bool isAscii_;
  QgsExpression expression_;
  QgsAttributeList attributes_;
};

}  // namespace stationlayout::processing
