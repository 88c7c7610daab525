// The parameters of the run that planned a layout, from the package that holds its stations.
#pragma once

#include <map>
#include <string>

#include "algorithms/arguments.h"

namespace stationlayout::algorithms {

bool isRecalled(const std::string& parameter);

/// Values for the parameters that are not given. No layer is recalled if both BUILDINGS and an
/// area are given, and none but from a file. Throws `Refusal` if one of those is gone, or if the
/// run had an option that a replan cannot honour.
std::map<std::string, std::string> recallRun(const Arguments& given);

/// One for each layer that the run had and these arguments lack.
engine::Words warningsOfRecall(const Arguments& arguments);

}  // namespace stationlayout::algorithms
