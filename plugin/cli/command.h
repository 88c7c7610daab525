// NAME=VALUE words to an algorithm's arguments.
#pragma once

#include <string>

#include "algorithms/arguments.h"

namespace stationlayout::cli {

/// `id` may begin with "stationlayout:". Throws `Refusal`.
algorithms::Algorithm algorithmNamed(const std::string& id);

/// Opens the layers. `labels` say what to call a value in place of its text. Throws `Refusal`.
algorithms::Arguments argumentsOf(const algorithms::Algorithm& algorithm,
                                  const engine::Words& words, const engine::Words& labels);

}  // namespace stationlayout::cli
