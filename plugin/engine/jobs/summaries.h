// What the jobs say in the log of a survey, a layout and an audit.
#pragma once

#include <vector>

#include "engine/audit/findings.h"
#include "engine/base/monitor.h"
#include "stationlayout/solve.h"

namespace stationlayout::engine {

/// The resolution, the candidates left out, and the unreachable ground with what would reach it.
void describeSurvey(const Scene& scene, const Survey& survey, std::span<const Gap> unreachable,
                    Monitor& monitor);

void describeRoom(const Findings& findings, Monitor& monitor);
void describeChanges(const Findings& findings, Monitor& monitor);

/// The count against its bound.
void describeLayout(const Scene& scene, const Layout& layout, Monitor& monitor);
void describeGuarantee(Method method, const Guarantee& guarantee, Monitor& monitor);
/// The cover, and the first few violations.
void describeFindings(const Scene& scene, const Findings& findings, Monitor& monitor);

}  // namespace stationlayout::engine
