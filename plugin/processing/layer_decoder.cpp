#include "processing/layer_decoder.h"

#include <qgsexception.h>
#include <qgsexpression.h>
#include <qgsgeometry.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "export/qgis_features.h"
#include "processing/messages.h"

namespace stationlayout::processing {
namespace {

using engine::Role;

QString valueParameterOf(Role role) {
  if (role == Role::buildings) return "SETBACK_EXPRESSION";
  if (role == Role::existing) return "EXISTING_RANGE";
  return role == Role::demand ? "DEMAND_WEIGHT" : "";
}

/// The number that a field or an expression gives each feature.
class FeatureValue {
 public:
  FeatureValue(QString parameter, const InputLayer& layer, const Inputs& inputs)
      : parameter_(std::move(parameter)), context_(inputs.expressionContext()) {
    const QString text = inputs.text(parameter_);
    const QgsFields& fields = layer.fields();
    expression_.setExpression(fields.lookupField(text) >= 0 ? QgsExpression::quotedColumnRef(text)
                                                            : text);
    if (expression_.hasParserError()) {
      throw QgsProcessingException(
          QObject::tr("%1: “%2” is neither a field of %3 nor a valid expression (%4).")
              .arg(parameter_, text, layer.parameter(), expression_.parserErrorString().trimmed()));
    }
    for (const QString& column : expression_.referencedColumns()) {
      if (column == QgsFeatureRequest::ALL_ATTRIBUTES || fields.lookupField(column) >= 0) continue;
      throw QgsProcessingException(
          QObject::tr("%1: %2 has no field “%3”. Its fields are: %4.")
              .arg(parameter_, layer.parameter(), column, fields.names().join(", ")));
    }
    attributes_ = expression_.referencedAttributeIndexes(fields).values();
    comparesForeignText_ = text.toUtf8().size() != text.size();
    context_.appendScope(new QgsExpressionContextScope(layer.scope()));
    context_.setFields(fields);
    expression_.prepare(&context_);
  }

  const QgsAttributeList& attributes() const { return attributes_; }

  /// Empty for NULL.
  std::optional<double> of(const QgsFeature& feature) {
    if (comparesForeignText_) refuseGarbledText(feature);
    context_.setFeature(feature);
    const QVariant value = expression_.evaluate(&context_);
    if (expression_.hasEvalError()) {
      throw QgsProcessingException(
          QObject::tr("%1 fails for feature %2: %3")
              .arg(parameter_, QString::number(feature.id()), expression_.evalErrorString()));
    }
    const bool isText = value.userType() == QMetaType::QString;
    if (value.isNull() || (isText && value.toString().trimmed().isEmpty())) return {};
    bool readable = false;
    const double number = value.toDouble(&readable);
    if (readable && value.userType() != QMetaType::Bool) return number;
    throw QgsProcessingException(
        QObject::tr("%1 gives “%3” for feature %2, which is not a number. Mend the value, or make "
                    "it NULL.")
            .arg(parameter_, QString::number(feature.id()), value.toString()));
  }

 private:
  /// A school whose name was decoded wrongly would not match, and would lose its setback.
  void refuseGarbledText(const QgsFeature& feature) const {
    for (const int index : attributes_) {
      const QString text = feature.attribute(index).toString();
      if (!text.contains(QChar::ReplacementCharacter)) continue;
      throw QgsProcessingException(
          QObject::tr("%1: the text “%3” of feature %2 is in an unknown code page. Set the layer's "
                      "encoding, or name it in a .cpg file beside the shapefile.")
              .arg(parameter_, QString::number(feature.id()), text));
    }
  }

  QString parameter_;
  QgsExpressionContext context_;
  QgsExpression expression_;
  QgsAttributeList attributes_;
  bool comparesForeignText_ = false;
};

void refuseTooMany(const InputLayer& layer, long long count) {
  if (count <= kMostFeatures) return;
  throw QgsProcessingException(
      QObject::tr("%1 has more than %2 features, which is the limit. Plan one district at a time "
                  "with AREA or EXTENT, or filter the layer.")
          .arg(layer.parameter())
          .arg(kMostFeatures));
}

/// Returns the id under which they are kept: the feature's own, unless a file repeats it.
engine::FeatureId keepAttributes(const QgsFeature& feature, exports::Attributes& attributes) {
  auto& values = attributes.values;
  const engine::FeatureId id = values.contains(feature.id())
                                 ? std::min<engine::FeatureId>(values.begin()->first, 0) - 1
                                 : feature.id();
  values.emplace(id, exports::valuesOf(feature, attributes.columns));
  return id;
}

}  // namespace

std::string wktOf(const QgsCoordinateReferenceSystem& crs) {
  return crs.isValid() ? crs.toWkt(compat::kPreferredWkt).toStdString() : std::string();
}

std::optional<engine::Layer> LayerDecoder::read(const QString& parameter, Role role,
                                              const std::optional<QgsRectangle>& within) const {
  return decode(parameter, role, within, nullptr);
}

std::optional<engine::Layer> LayerDecoder::readWithAttributes(const QString& parameter, Role role,
                                                            exports::Attributes& attributes) const {
  return decode(parameter, role, {}, &attributes);
}

std::optional<engine::Layer> LayerDecoder::decode(const QString& parameter, Role role,
                                                const std::optional<QgsRectangle>& within,
                                                exports::Attributes* attributes) const {
  const InputLayer* input = inputs_.layer(parameter);
  if (!input) return {};
  if (!within) refuseTooMany(*input, input->featureCount());

  InputLayer::Query query{.within = within, .showsProgress = role == Role::buildings};
  std::optional<FeatureValue> values;
  if (inputs_.has(valueParameterOf(role))) {
    query.attributes = values.emplace(valueParameterOf(role), *input, inputs_).attributes();
  }
  if (attributes) {
    query.attributes = input->fields().allAttributesList();
    attributes->columns = exports::columnsOf(input->fields());
  }

  engine::Layer layer(role, wktOf(input->crs()));
  std::vector<engine::FeatureId> weightless;
  input->read(query, monitor_, [&](const QgsFeature& feature) {
    std::optional<double> value = values ? values->of(feature) : std::nullopt;
    if (values && !value && role == Role::demand) {
      weightless.push_back(feature.id());
      value = 0;
    }
    const QByteArray wkb = feature.geometry().asWkb();
    layer.add(attributes ? keepAttributes(feature, *attributes) : feature.id(),
              {reinterpret_cast<const unsigned char*>(wkb.constData()),
               static_cast<std::size_t>(wkb.size())},
              value);
    refuseTooMany(*input, std::ssize(layer.features));
  });
  if (!weightless.empty()) {
    monitor_.warn(QObject::tr("DEMAND: features with no weight count as 0: %1 (feature ids %2).")
                      .arg(weightless.size())
                      .arg(inWords(weightless)));
  }
  return layer;
}

}  // namespace stationlayout::processing
