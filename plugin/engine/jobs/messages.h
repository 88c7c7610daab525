// Puts violations, the solver's errors and exceptions into the user's words: the cause, then the
// remedy.
#pragma once

#include <string>

#include "engine/audit/findings.h"
#include "engine/input/metric_crs.h"
#include "stationlayout/error.h"

namespace stationlayout::engine {

std::string explain(const Violation& violation);
/// In the words of the algorithms' parameters.
std::string explain(const Error& error, const MetricCrs& crs);

/// Throws `Refusal` if a layout of our own making is unsafe or incomplete.
void refuseBreach(const Findings& findings);

/// Call it in a `catch` block, for an exception of any type.
std::string explainCurrentException();

}  // namespace stationlayout::engine
