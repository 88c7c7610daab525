#include "processing/parameters.h"

namespace stationlayout::processing {

Parameter optional(Parameter parameter) {
  parameter->setFlags(parameter->flags() | compat::kOptional);
  return parameter;
}

Parameter advanced(Parameter parameter) {
  parameter->setFlags(parameter->flags() | compat::kAdvanced);
  return parameter;
}

Parameter withHelp(QgsProcessingParameterDefinition* definition, const QString& help) {
  definition->setHelp(help);
  return Parameter(definition);
}

Parameter source(const Label& label, std::initializer_list<compat::SourceType> types) {
  QList<int> codes;
  for (const compat::SourceType type : types) codes.append(static_cast<int>(type));
  return withHelp(new QgsProcessingParameterFeatureSource(label.name, label.title, codes),
                  label.help);
}

Parameter metres(const Label& label, const QVariant& standard) {
  auto* distance = new QgsProcessingParameterDistance(label.name, label.title, standard);
  distance->setMinimum(0);
  distance->setDefaultUnit(compat::kMetres);
  distance->setMetadata({{"widget_wrapper", QVariantMap{{"decimals", 2}}}});
  return withHelp(distance, label.help);
}

Parameter real(const Label& label, const QVariant& standard, double least, double most) {
  auto* number = new QgsProcessingParameterNumber(
      label.name, label.title, compat::NumberType::Double, standard, false, least, most);
  number->setMetadata({{"widget_wrapper", QVariantMap{{"decimals", 2}}}});
  return withHelp(number, label.help);
}

Parameter integer(const Label& label, const QVariant& standard, int least, int most) {
  return withHelp(
      new QgsProcessingParameterNumber(label.name, label.title, compat::NumberType::Integer,
                                       standard, false, least, most),
      label.help);
}

Parameter choice(const Label& label, const QStringList& names, const QString& standard) {
  auto* options = new QgsProcessingParameterEnum(label.name, label.title, names, false, standard);
  options->setUsesStaticStrings(true);
  return withHelp(options, label.help);
}

Parameter field(const Label& label, const QString& layer) {
  return withHelp(new QgsProcessingParameterField(label.name, label.title, {}, layer), label.help);
}

Parameter sink(const Label& label, compat::SourceType type, InDialog proposal) {
  return withHelp(new QgsProcessingParameterFeatureSink(label.name, label.title, type, {}, true,
                                                        proposal == InDialog::created),
                  label.help);
}

Parameter outputFile(const Label& label, const QString& filter) {
  return withHelp(
      new QgsProcessingParameterFileDestination(label.name, label.title, filter, {}, true, false),
      label.help);
}

}  // namespace stationlayout::processing
