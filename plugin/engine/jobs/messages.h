// Puts errors and warnings from the layers below into the user's words: the cause, then the remedy.
#pragma once

#include <std::string>
#include <span>

#include "engine/audit/findings.h"
#include "engine/input/metric_crs.h"
#include "engine/input/notice.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {

/// "131 m", rounded up.
std::string metresUp(double metres);
/// "3, 17, 40", cut off after a few.
std::string listOf(std::span<const FeatureId> features);

/// The parameter that gives a layer of this role.
std::string parameterOf(Role role);

std::string explain(const Warning& warning);
std::string explain(const Violation& violation);
std::string explain(const Error& error, const MetricCrs& crs);

/// Call it in a `catch` block, for an exception of any type.
std::string explainCurrentException();

}  // namespace stationlayout::engine
