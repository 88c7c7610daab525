#include "processing/arguments.h"

#include <qgsmaplayer.h>
#include <qgsprocessingalgorithm.h>
#include <qgsreferencedgeometry.h>

#include "engine/input/files/address.h"
#include "maps/features.h"
#include "processing/coordinates.h"
#include "processing/open_source.h"

namespace stationlayout::processing {
namespace {

using algorithms::Arguments;
using algorithms::Parameter;
using Definition = QgsProcessingParameterDefinition;

template <typename Type>
bool holds(const QVariant& value) {
  return value.userType() == qMetaTypeId<Type>();
}

QVariant givenValue(const std::string& name, const QVariantMap& parameters,
                    const QgsProcessingContext& context) {
  QVariant value = parameters.value(QString::fromStdString(name));
  if (holds<QgsProperty>(value))
    value = value.value<QgsProperty>().value(context.expressionContext());
  if (holds<QStringList>(value) || holds<QVariantList>(value)) {
    if (value.toList().size() > 1) throw algorithms::givenTwice(name);
    value = value.toList().value(0);
  }
  // The dialog's "not set".
  if (holds<QgsCoordinateReferenceSystem>(value) &&
      !value.value<QgsCoordinateReferenceSystem>().isValid())
    return {};
  return value;
}

/// A layer, a CRS or a rectangle has no text, but is not blank: it stands as the name of its type.
engine::Value plainValueOf(const QVariant& value) {
  const bool isObject =
      value.userType() >= QMetaType::User || value.userType() == QMetaType::QObjectStar;
  return isObject && !value.isNull() ? engine::Value(value.typeName()) : maps::valueOf(value);
}

void setCrs(const Definition& definition, const QVariant& value, QgsProcessingContext& context,
            Arguments& arguments) {
  const std::string name = definition.name().toStdString();
  const auto crs = QgsProcessingParameters::parameterAsCrs(&definition, value, context);
  if (!crs.isValid()) throw algorithms::unknownCrs(name, value.toString().toStdString(), "QGIS");
  arguments.values[name] = wktOf(crs);
  arguments.labels[name] = textOf(crs);
}

void setExtent(const Definition& definition, const QVariant& value, QgsProcessingContext& context,
               Arguments& arguments) {
  const std::string name = definition.name().toStdString();
  const std::string text = value.toString().toStdString();
  std::optional<engine::Extent>& extent = arguments.extent = algorithms::parseExtent(name, text);
  QgsCoordinateReferenceSystem crs;
  if (extent) {
    // QGIS would drop a CRS that it does not know.
    crs.createFromString(QString::fromStdString(extent->crs));
    if (!extent->crs.empty() && !crs.isValid())
      throw algorithms::unknownCrs(name, extent->crs, "QGIS");
  } else {
    const QgsRectangle box =
        QgsProcessingParameters::parameterAsExtent(&definition, value, context);
    if (box.isNull() || !box.isFinite())
      throw algorithms::unreadableExtent(name, engine::withoutPassword(text));
    if (!holds<QgsRectangle>(value))
      crs = QgsProcessingParameters::parameterAsExtentCrs(&definition, value, context);
    const auto* layer = qobject_cast<const QgsMapLayer*>(value.value<QObject*>());
    if (!layer) layer = QgsProcessingUtils::mapLayerFromString(value.toString(), context, false);
    arguments.extentFile = engine::Address(layer ? layer->source().toStdString() : text).file();
    extent = engine::Extent{{{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}}};
  }
  extent->crs = wktOf(crs);
  const auto [low, high] = extent->box;
  engine::Words ends;
  for (const double end : {low.x, high.x, low.y, high.y}) ends.push_back(engine::plain(end, 15));
  arguments.labels[name] =
      engine::join(ends, ",") + (crs.isValid() ? " [" + textOf(crs) + ']' : "");
}

QVariantList layersIn(const QVariant& value) {
  const bool isList = holds<QStringList>(value) || holds<QVariantList>(value);
  QVariantList layers;
  for (const QVariant& each : isList ? value.toList() : QVariantList{value}) {
    if (!holds<QString>(each) && !each.isNull()) layers << each;
    for (const std::string& address : holds<QString>(each)
                                          ? algorithms::addressesIn(each.toString().toStdString())
                                          : engine::Words())
      layers << QString::fromStdString(address);
  }
  return layers;
}

Arguments opened(const algorithms::Algorithm& described, const QgsProcessingAlgorithm& offered,
                 const QVariantMap& parameters, QgsProcessingContext& context) {
  Arguments arguments = valuesOf(described, offered, parameters, context);
  const Scope scope(offered.createExpressionContext(parameters, context), context);
  for (const Parameter& parameter : described.parameters) {
    const std::string& name = parameter.name;
    const auto open = [&](const QVariant& value) {
      return openSource({name, parameter.geometries}, value, context, scope, arguments.notes);
    };
    if (parameter.type == Parameter::Type::sources) {
      for (const QVariant& layer : layersIn(parameters.value(QString::fromStdString(name))))
        arguments.addSource(open(layer));
    } else if (parameter.type == Parameter::Type::source && arguments.values.contains(name)) {
      arguments.sources[name] = open(givenValue(name, parameters, context));
    }
  }
  return arguments;
}

}  // namespace

Arguments valuesOf(const algorithms::Algorithm& described, const QgsProcessingAlgorithm& offered,
                   const QVariantMap& parameters, QgsProcessingContext& context) {
  for (const QString& name : parameters.keys()) refuseUnknownName(described, name.toStdString());
  Arguments arguments;
  for (const Parameter& parameter : described.parameters) {
    if (parameter.type == Parameter::Type::sources) continue;
    const QVariant value = givenValue(parameter.name, parameters, context);
    if (parameter.isOutput() || !arguments.set(parameter, plainValueOf(value))) continue;
    const Definition& definition =
        *offered.parameterDefinition(QString::fromStdString(parameter.name));
    if (parameter.type == Parameter::Type::crs) setCrs(definition, value, context, arguments);
    if (parameter.type == Parameter::Type::extent) setExtent(definition, value, context, arguments);
  }
  const std::string shifts =
      withShiftsOf(context.transformContext(), arguments.text("DATUM_TRANSFORMATION"));
  if (!shifts.empty()) arguments.values["DATUM_TRANSFORMATION"] = shifts;
  return arguments;
}

Arguments argumentsOf(const algorithms::Algorithm& described, const QgsProcessingAlgorithm& offered,
                      const QVariantMap& parameters, QgsProcessingContext& context) {
  Arguments arguments = opened(described, offered, parameters, context);
  if (!described.recall) return arguments;
  const auto recalled = described.recall(arguments);
  QVariantMap completed = parameters;
  for (const auto& [name, text] : recalled)
    completed[QString::fromStdString(name)] = QString::fromStdString(text);
  arguments = opened(described, offered, completed, context);
  for (const auto& [name, text] : recalled) arguments.recalled.insert(name);
  return arguments;
}

}  // namespace stationlayout::processing
