// What `--help` prints.
#pragma once

#include <string>

#include "algorithms/algorithm.h"

namespace stationlayout::cli {

std::string generalHelp();
std::string helpOf(const algorithms::Algorithm& algorithm);

}  // namespace stationlayout::cli
