// Parameter definitions, each with its help text.
//
//   add(advanced(optional(metres({"RESOLUTION", tr("Resolution"), tr("The side of a cell.")}))));
#pragma once

#include <qgsprocessingparameters.h>

#include <initializer_list>
#include <limits>
#include <memory>

#include "export/qgis_compat.h"

namespace stationlayout::processing {

using Parameter = std::unique_ptr<QgsProcessingParameterDefinition>;

struct Label {
  QString name;
  QString title;
  QString help;
};

Parameter optional(Parameter parameter);
Parameter advanced(Parameter parameter);

/// Any other kind of parameter, with its help text.
Parameter withHelp(QgsProcessingParameterDefinition* definition, const QString& help);

Parameter source(const Label& label, std::initializer_list<compat::SourceType> types);
Parameter metres(const Label& label, const QVariant& standard = {});
Parameter real(const Label& label, const QVariant& standard, double least,
               double most = std::numeric_limits<double>::max());
Parameter integer(const Label& label, const QVariant& standard, int least,
                  int most = std::numeric_limits<int>::max());
/// Takes the names themselves on the command line.
Parameter choice(const Label& label, const QStringList& names, const QString& standard);
/// A field of the source parameter `layer`.
Parameter field(const Label& label, const QString& layer);

enum class InDialog { skipped, created };

/// Outputs are all optional. The toolbox dialog proposes those that are `InDialog::created`.
Parameter sink(const Label& label, compat::SourceType type, InDialog proposal = InDialog::skipped);
Parameter outputFile(const Label& label, const QString& filter);

}  // namespace stationlayout::processing
