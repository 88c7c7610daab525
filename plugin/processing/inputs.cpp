#include "processing/inputs.h"

#include <qgsexception.h>
#include <qgsprocessingalgorithm.h>
#include <qgsstringutils.h>

#include <QRegularExpression>
#include <algorithm>
#include <cmath>

#include "export/qgis_compat.h"

namespace stationlayout::processing {
namespace {

using Definition = QgsProcessingParameterDefinition;

template <typename Kind>
const Kind* as(const Definition& definition) {
  return dynamic_cast<const Kind*>(&definition);
}

template <typename Type>
bool holds(const QVariant& value) {
  return value.userType() == qMetaTypeId<Type>();
}

bool isBlank(const QVariant& value) {
  return holds<QString>(value) && value.toString().trimmed().isEmpty();
}

void rejectUnknownNames(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters) {
  QStringList known;
  for (const Definition* definition : algorithm.parameterDefinitions()) known << definition->name();
  for (auto given = parameters.keyBegin(); given != parameters.keyEnd(); ++given) {
    if (known.contains(*given)) continue;
    const auto edits = [&](const QString& name) {
      return QgsStringUtils::levenshteinDistance(name, *given);
    };
    const QString nearest = *std::ranges::min_element(known, {}, edits);
    if (edits(nearest) <= std::max(2, nearest.size() / 3)) {
      throw QgsProcessingException(QObject::tr("%1 has no parameter %2. Did you mean %3?")
                                       .arg(algorithm.id(), *given, nearest));
    }
    throw QgsProcessingException(QObject::tr("%1 has no parameter %2. It takes %3.")
                                     .arg(algorithm.id(), *given, known.join(", ")));
  }
}

QVariant toNumber(const QgsProcessingParameterNumber& definition, const QVariant& value) {
  const auto refuse = [&](const QString& message) {
    return QgsProcessingException(message.arg(definition.name(), value.toString()));
  };
  bool readable = false;
  const double number = value.toDouble(&readable);
  if (!readable || !std::isfinite(number)) {
    throw refuse(
        QObject::tr("%1 is “%2”, which is not a number. Give one such as 12 or 12.5, "
                    "without a unit."));
  }
  if (definition.dataType() == compat::NumberType::Integer && number != std::floor(number)) {
    throw refuse(QObject::tr("%1 is %2. Give a whole number."));
  }
  if (number < definition.minimum()) {
    throw QgsProcessingException(QObject::tr("%1 is %2. Give %3 or more.")
                                     .arg(definition.name(), value.toString())
                                     .arg(definition.minimum(), 0, 'g', 10));
  }
  if (number > definition.maximum()) {
    throw QgsProcessingException(QObject::tr("%1 is %2. Give %3 or less.")
                                     .arg(definition.name(), value.toString())
                                     .arg(definition.maximum(), 0, 'g', 10));
  }
  return number;
}

QVariant toChoice(const QgsProcessingParameterEnum& definition, const QVariant& value) {
  for (const QString& option : definition.options()) {
    if (option.compare(value.toString().trimmed(), Qt::CaseInsensitive) == 0) return option;
  }
  throw QgsProcessingException(
      QObject::tr("%1 is “%2”. Choose one of: %3.")
          .arg(definition.name(), value.toString(), definition.options().join(", ")));
}

QVariant toFlag(const Definition& definition, const QVariant& value) {
  const QString word = value.toString().trimmed().toLower();
  if (QStringList{"true", "yes", "on", "1"}.contains(word)) return true;
  if (QStringList{"false", "no", "off", "0"}.contains(word)) return false;
  throw QgsProcessingException(
      QObject::tr("%1 is “%2”. Give true or false.").arg(definition.name(), value.toString()));
}

QVariant toCrs(const Definition& definition, const QVariant& value, QgsProcessingContext& context) {
  const auto crs = QgsProcessingParameters::parameterAsCrs(&definition, value, context);
  if (crs.isValid()) return QVariant::fromValue(crs);
  if (holds<QgsCoordinateReferenceSystem>(value)) return {};  // The dialog's "not set".
  throw QgsProcessingException(
      QObject::tr("%1 is “%2”, which is no CRS that QGIS knows. Give one such as EPSG:32635.")
          .arg(definition.name(), value.toString()));
}

/// Empty unless the text is four numbers and perhaps a CRS. QGIS would swap ends that are in the
/// wrong order and drop a CRS that it does not know, which hides both mistakes.
std::optional<QgsReferencedRectangle> parseExtent(const QString& name, const QString& text) {
  static const QRegularExpression form(R"(^([^,]+),([^,]+),([^,]+),([^,\[]+)(?:\[(.*)\])?\s*$)");
  const QRegularExpressionMatch match = form.match(text);
  if (!match.hasMatch()) return {};
  QList<double> ends;
  for (int i = 1; i <= 4; ++i) {
    bool readable = false;
    ends << match.captured(i).toDouble(&readable);
    if (!readable || !std::isfinite(ends.last())) return {};
  }
  if (ends[0] > ends[1] || ends[2] > ends[3]) {
    throw QgsProcessingException(
        QObject::tr("%1 is “%2”, where a minimum exceeds its maximum. The order is "
                    "xmin,xmax,ymin,ymax.")
            .arg(name, text));
  }
  const QString stated = match.captured(5).trimmed();
  const QgsCoordinateReferenceSystem crs(stated);
  if (!stated.isEmpty() && !crs.isValid()) {
    throw QgsProcessingException(
        QObject::tr("%1 is in “%2”, which is no CRS that QGIS knows. Give one such as EPSG:32635.")
            .arg(name, stated));
  }
  return QgsReferencedRectangle(QgsRectangle(ends[0], ends[2], ends[1], ends[3]), crs);
}

QVariant toExtent(const Definition& definition, const QVariant& value,
                  QgsProcessingContext& context) {
  if (const auto typed = parseExtent(definition.name(), value.toString())) {
    return QVariant::fromValue(*typed);
  }
  if (holds<QgsRectangle>(value)) {
    return QVariant::fromValue(QgsReferencedRectangle(value.value<QgsRectangle>(), {}));
  }
  const QgsRectangle box = QgsProcessingParameters::parameterAsExtent(&definition, value, context);
  if (box.isNull() || !box.isFinite()) {
    throw QgsProcessingException(
        QObject::tr("%1 is “%2”. Give a layer, or “xmin,xmax,ymin,ymax [EPSG:32635]”.")
            .arg(definition.name(), value.toString()));
  }
  return QVariant::fromValue(QgsReferencedRectangle(
      box, QgsProcessingParameters::parameterAsExtentCrs(&definition, value, context)));
}

/// The value as given, or else the default. Invalid if there is neither.
QVariant givenValue(const Definition& definition, const QVariantMap& parameters,
                    const QgsProcessingContext& context) {
  QVariant value = parameters.value(definition.name());
  if (holds<QgsProperty>(value)) {
    value = value.value<QgsProperty>().value(context.expressionContext());
  }
  if (holds<QStringList>(value) || holds<QVariantList>(value)) {
    const QVariantList values = value.toList();
    if (values.size() > 1) {
      throw QgsProcessingException(
          QObject::tr("%1 is given more than once. Give it one value.").arg(definition.name()));
    }
    value = values.value(0);
  }
  const bool isOptional = definition.flags().testFlag(compat::kOptional);
  if (value.isNull() || (isBlank(value) && isOptional)) value = definition.defaultValue();
  if (!isOptional && (value.isNull() || isBlank(value))) {
    throw QgsProcessingException(QObject::tr("%1 (%2) has no value. Give it one.")
                                     .arg(definition.name(), definition.description()));
  }
  return value;
}

QVariant checkedValue(const Definition& definition, const QVariantMap& parameters,
                      QgsProcessingContext& context) {
  QVariant value = givenValue(definition, parameters, context);
  if (value.isNull() || definition.isDestination()) return {};
  if (const auto* number = as<QgsProcessingParameterNumber>(definition)) {
    return toNumber(*number, value);
  }
  if (const auto* choice = as<QgsProcessingParameterEnum>(definition)) {
    return toChoice(*choice, value);
  }
  if (as<QgsProcessingParameterBoolean>(definition)) return toFlag(definition, value);
  if (as<QgsProcessingParameterCrs>(definition)) return toCrs(definition, value, context);
  if (as<QgsProcessingParameterExtent>(definition)) return toExtent(definition, value, context);
  return value;
}

QString textOf(const QgsCoordinateReferenceSystem& crs) {
  return crs.authid().isEmpty() ? "WKT:" + crs.toWkt(compat::kPreferredWkt) : crs.authid();
}

QString textOf(const QVariant& value) {
  if (holds<QgsCoordinateReferenceSystem>(value)) {
    return textOf(value.value<QgsCoordinateReferenceSystem>());
  }
  if (holds<double>(value)) return QString::number(value.toDouble(), 'g', 15);
  if (!holds<QgsReferencedRectangle>(value)) return value.toString();
  const auto box = value.value<QgsReferencedRectangle>();
  QStringList ends;
  for (const double end : {box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()}) {
    ends << QString::number(end, 'g', 15);
  }
  return box.crs().isValid() ? ends.join(',') + " [" + textOf(box.crs()) + ']' : ends.join(',');
}

}  // namespace

void Inputs::check(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
                   QgsProcessingContext& context) {
  rejectUnknownNames(algorithm, parameters);
  for (const Definition* definition : algorithm.parameterDefinitions()) {
    checkedValue(*definition, parameters, context);
  }
}

Inputs::Inputs(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
               QgsProcessingContext& context)
    : expressionContext_(algorithm.createExpressionContext(parameters, context)),
      transformContext_(context.transformContext()) {
  rejectUnknownNames(algorithm, parameters);
  for (const Definition* definition : algorithm.parameterDefinitions()) {
    const QString name = definition->name();
    QVariant value = checkedValue(*definition, parameters, context);
    if (isBlank(parameters.value(name))) blank_ << name;
    if (!value.isValid()) continue;
    if (const auto* source = as<QgsProcessingParameterFeatureSource>(*definition)) {
      value = layers_.try_emplace(name, *source, value, context, notes_).first->second.source();
    }
    values_.insert(name, value);
    asText_.push_back({name, definition->description(), textOf(value)});
    if (value != definition->defaultValue()) changed_ << name;
  }
}

std::optional<double> Inputs::number(const QString& name) const {
  return has(name) ? std::optional(values_[name].toDouble()) : std::nullopt;
}

std::optional<int> Inputs::integer(const QString& name) const {
  return has(name) ? std::optional(values_[name].toInt()) : std::nullopt;
}

QgsCoordinateReferenceSystem Inputs::crs(const QString& name) const {
  return values_.value(name).value<QgsCoordinateReferenceSystem>();
}

QgsReferencedRectangle Inputs::extent(const QString& name) const {
  return values_.value(name).value<QgsReferencedRectangle>();
}

const InputLayer* Inputs::layer(const QString& name) const {
  const auto found = layers_.find(name);
  return found == layers_.end() ? nullptr : &found->second;
}

}  // namespace stationlayout::processing
