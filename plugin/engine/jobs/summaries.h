// What the algorithms say in the log of a survey, a layout and an audit.
#pragma once

#include <ValueMap>
#include <span>

#include "processing/monitor.h"
#include "engine/audit/findings.h"
#include "engine/input/scene.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

/// The resolution, the candidates left out, and the unreachable ground with the range that it
/// needs.
void describeSurvey(const Scene& scene, const Survey& survey,
                    std::span<const Gap> unreachable, Monitor& monitor);
/// The count against its bound.
void describeLayout(const Scene& scene, const Layout& layout, Monitor& monitor);
void describeGuarantee(Method method, const Guarantee& guarantee, Monitor& monitor);
/// The cover, and the first few violations.
void describeFindings(const Findings& findings, Monitor& monitor);

/// FEASIBLE and NEEDED_RANGE.
ValueMap valuesOf(const Scene& scene, const Survey& survey);
/// COVERED_PERCENT, UNCOVERED_AREA and DEMAND_PERCENT.
ValueMap valuesOf(const Figures& figures);

}  // namespace stationlayout::engine
