// Processing's parameters as an algorithm's arguments. Call these on the thread that owns the
// layers. They throw `Refusal`.
#pragma once

#include <QVariantMap>

#include "algorithms/arguments.h"

class QgsProcessingAlgorithm;
class QgsProcessingContext;

namespace stationlayout::processing {

/// `offered` is `described` as QGIS has it. The result needs neither the layers nor the context.
algorithms::Arguments argumentsOf(const algorithms::Algorithm& described,
                                  const QgsProcessingAlgorithm& offered,
                                  const QVariantMap& parameters, QgsProcessingContext& context);

/// The same, but it opens no layer.
algorithms::Arguments valuesOf(const algorithms::Algorithm& described,
                               const QgsProcessingAlgorithm& offered, const QVariantMap& parameters,
                               QgsProcessingContext& context);

}  // namespace stationlayout::processing
