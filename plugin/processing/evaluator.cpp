#include "processing/evaluator.h"

#include <qgsexpressionfunction.h>
#include <qgsprocessingcontext.h>

#include <QRegularExpression>
#include <algorithm>
#include <utility>

#include "maps/features.h"

namespace stationlayout::processing {
namespace {

using engine::Refusal;
using engine::tr;

/// Whether the expression itself gives the variable its value.
bool defines(const QgsExpression& expression, const QString& variable) {
  const QRegularExpression named(R"((?i:with_variable)\s*\(\s*(\w+\s*:=\s*)?')" +
                                 QRegularExpression::escape(variable) + '\'');
  const QSet<QString> functions = expression.referencedFunctions();
  const bool loops = functions.contains("array_foreach") || functions.contains("array_filter");
  return expression.expression().contains(named) ||
         (loops && (variable == "element" || variable == "counter")) ||
         (functions.contains("aggregate") && variable == "parent");
}

}  // namespace

Scope::Scope(const QgsExpressionContext& variables, const QgsProcessingContext& context)
    : variables(variables), shifts(context.transformContext()), ellipsoid(context.ellipsoid()) {
  const auto isLength = QgsUnitTypes::unitType(context.distanceUnit()) == compat::kStandardUnit;
  const auto isArea = QgsUnitTypes::unitType(context.areaUnit()) == compat::kStandardUnit;
  if (isLength) distanceUnit = context.distanceUnit();
  if (isArea) areaUnit = context.areaUnit();
}

bool dependsOnProject(const QString& text) {
  static const QStringList kPlainGroups = {"Conditionals", "Conversions", "Math",          "String",
                                           "Arrays",       "Maps",        "Fuzzy Matching"};
  const QgsExpression expression(text);
  return std::ranges::any_of(expression.referencedFunctions(), [](const QString& name) {
    const int index = QgsExpression::functionIndex(name);
    return index < 0 || !kPlainGroups.contains(QgsExpression::Functions().at(index)->group());
  });
}

Evaluator::Evaluator(const engine::Formula& formula, const engine::Source& source,
                     const QgsFields& fields, const Scope& scope)
    : parameter_(formula.parameter),
      context_(scope.variables),
      isAscii_(engine::isAscii(formula.text)) {
  const QString text = QString::fromStdString(formula.text);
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
  refuseUnknownVariables();
  measureOnTheGround(source.crs, scope);
  expression_.prepare(&context_);
}

/// Without an ellipsoid, `$area` of a layer in degrees would be in square degrees.
void Evaluator::measureOnTheGround(const std::string& crs, const Scope& scope) {
  const auto own = QgsCoordinateReferenceSystem::fromWkt(QString::fromStdString(crs));
  QgsDistanceArea calculator;
  calculator.setSourceCrs(own, scope.shifts);
  if (own.isValid()) calculator.setEllipsoid(scope.ellipsoid);
  if (own.isGeographic() && !calculator.willUseEllipsoid()) calculator.setEllipsoid("EPSG:7030");
  expression_.setGeomCalculator(&calculator);
  expression_.setDistanceUnits(scope.distanceUnit);
  expression_.setAreaUnits(scope.areaUnit);
}

/// QGIS takes them for NULL, which would give the usual setback.
void Evaluator::refuseUnknownVariables() {
  // Newer versions of QGIS take @feature, @id and @geometry from the feature.
  QgsFeature sample(context_.fields(), 1);
  sample.setGeometry(QgsGeometry::fromPointXY({0, 0}));
  context_.setFeature(sample);
  for (const QString& name : expression_.referencedVariables()) {
    if (name.isEmpty() || context_.hasVariable(name) || defines(expression_, name)) continue;
    if (QgsExpression("var(" + QgsExpression::quotedString(name) + ')')
            .evaluate(&context_)
            .isValid())
      continue;
    throw Refusal(
        tr("%1: the variable @%2 is not defined. Check its spelling, or put its value in its "
           "place. For a project's variable, give qgis_process the project.",
           parameter_, name.toStdString()));
  }
}

engine::Value Evaluator::valueFor(const QgsFeature& feature) {
  if (!isAscii_) refuseGarbledText(feature);
  context_.setFeature(feature);
  const QVariant value = expression_.evaluate(&context_);
  if (!expression_.hasEvalError()) return maps::valueOf(value);
  throw Refusal(tr("%1 fails for feature %2: %3", parameter_, feature.id(),
                   expression_.evalErrorString().toStdString()));
}

/// A school whose name was decoded wrongly would not match, and would lose its setback.
void Evaluator::refuseGarbledText(const QgsFeature& feature) const {
  for (const int index : attributes_) {
    const QString text = feature.attribute(index).toString();
    if (!text.contains(QChar::ReplacementCharacter)) continue;
    throw Refusal(
        tr("%1: the text “%3” of feature %2 is in an unknown code page. Set the layer's encoding, "
           "or name it in a .cpg file beside the shapefile.",
           parameter_, feature.id(), text.toStdString()));
  }
}

}  // namespace stationlayout::processing
