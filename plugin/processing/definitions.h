// The described parameters as Processing's.
#pragma once

#include <qgsprocessingparameters.h>

#include <memory>

#include "algorithms/algorithm.h"

namespace stationlayout::processing {

std::unique_ptr<QgsProcessingParameterDefinition> definitionOf(
    const algorithms::Parameter& parameter);

}  // namespace stationlayout::processing
