// The gaps and violations of a saved package, read back for a project that is opened again.
#pragma once

#include <vector>

#include "engine/audit/findings.h"
#include "engine/input/source.h"

namespace stationlayout::formats {

/// Each takes the layer that `tableOf` made. They throw `Refusal`.
std::vector<engine::Gap> readGaps(const engine::Source& layer);
std::vector<engine::Unserved> readUnserved(const engine::Source& layer);
/// With the name of each station at fault.
engine::Findings readViolations(const engine::Source& layer);

}  // namespace stationlayout::formats
