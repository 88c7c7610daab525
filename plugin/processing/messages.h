// Puts errors and warnings from the layers below into the user's words: the cause, then the remedy.
#pragma once

#include <QString>
#include <span>

#include "engine/audit/findings.h"
#include "engine/input/metric_crs.h"
#include "engine/input/notice.h"
#include "stationlayout/control.h"

namespace stationlayout::processing {

/// "131 m", rounded up.
QString lengthInWords(double metres);
/// "3, 17, 40", cut off after a few.
QString inWords(std::span<const engine::FeatureId> features);

/// The parameter that gives a layer of this role.
QString parameterOf(engine::Role role);

QString explain(const engine::Warning& warning);
QString explain(const engine::Violation& violation);
QString explain(const Error& error, const engine::MetricCrs& crs);

/// Call it in a `catch` block, for an exception of any type.
QString explainCurrentException();

}  // namespace stationlayout::processing
