#include "processing/definitions.h"

#include <array>

#include "maps/features.h"

namespace stationlayout::processing {
namespace {

using algorithms::Parameter;

compat::SourceType sourceTypeOf(engine::GeometryKind kind) {
  // In the order of the enum.
  constexpr std::array kTypes = {compat::kPointSource, compat::kLineSource, compat::kPolygonSource,
                                 compat::kTableSource};
  return kTypes.at(static_cast<std::size_t>(kind));
}

QgsProcessingParameterNumber* newNumber(const Parameter& parameter, const QString& name,
                                        const QString& title) {
  QgsProcessingParameterNumber* number = nullptr;
  if (parameter.type == Parameter::Type::metres) {
    auto* distance = new QgsProcessingParameterDistance(name, title);
    distance->setDefaultUnit(compat::kMetres);
    number = distance;
  } else {
    number = new QgsProcessingParameterNumber(name, title);
  }
  const bool isWhole = parameter.type == Parameter::Type::integer;
  number->setDataType(isWhole ? compat::NumberType::Integer : compat::NumberType::Double);
  number->setMinimum(parameter.least);
  number->setMaximum(parameter.largest());
  if (!isWhole) number->setMetadata({{"widget_wrapper", QVariantMap{{"decimals", 2}}}});
  return number;
}

QgsProcessingParameterDefinition* newOfItsType(const Parameter& parameter) {
  using enum Parameter::Type;
  const QString name = QString::fromStdString(parameter.name);
  const QString title = QString::fromStdString(parameter.title);
  const QString parent = QString::fromStdString(parameter.parent);
  switch (parameter.type) {
    case source: {
      QList<int> types;
      for (const auto kind : parameter.geometries) types << static_cast<int>(sourceTypeOf(kind));
      // Closed lines stand for polygons.
      if (types.contains(static_cast<int>(compat::kPolygonSource)))
        types << static_cast<int>(compat::kLineSource);
      return new QgsProcessingParameterFeatureSource(name, title, types);
    }
    case sources:
      return new QgsProcessingParameterMultipleLayers(name, title, compat::kTableSource);
    case extent:
      return new QgsProcessingParameterExtent(name, title);
    case crs:
      return new QgsProcessingParameterCrs(name, title);
    case choice: {
      QStringList options;
      for (const std::string& option : parameter.choices) options << QString::fromStdString(option);
      // Static strings: the command line takes the names themselves.
      return new QgsProcessingParameterEnum(name, title, options, false, {}, false, true);
    }
    case flag:
      return new QgsProcessingParameterBoolean(name, title);
    case field:
      return new QgsProcessingParameterField(name, title, {}, parent);
    case expression:
      return new QgsProcessingParameterExpression(name, title, {}, parent);
    case text:
      return new QgsProcessingParameterString(name, title);
    case sink:
      return new QgsProcessingParameterFeatureSink(
          name, title, sourceTypeOf(parameter.geometries.front()), {}, true, parameter.proposed);
    case file:
      return new QgsProcessingParameterFileDestination(
          name, title, QString::fromStdString(parameter.filter), {}, true, false);
    default:
      return newNumber(parameter, name, title);
  }
}

}  // namespace

std::unique_ptr<QgsProcessingParameterDefinition> definitionOf(const Parameter& parameter) {
  std::unique_ptr<QgsProcessingParameterDefinition> definition(newOfItsType(parameter));
  definition->setHelp(QString::fromStdString(parameter.help));
  definition->setDefaultValue(maps::variantOf(parameter.standard, engine::Column::Type::integer));
  if (parameter.isOptional()) definition->setFlags(definition->flags() | compat::kOptional);
  if (parameter.advanced) definition->setFlags(definition->flags() | compat::kAdvanced);
  return definition;
}

}  // namespace stationlayout::processing
