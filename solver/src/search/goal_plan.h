// The plan for a budget or a target share. It starts from a full cover of what is counted.
#pragma once

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Fills in the stations, the bounds and the shares. `problem` is the area's, and `whole` that of
/// the full cover.
Layout findForGoal(const Problem& problem, const Problem& whole, const Options& options,
                   const Work& work);

}  // namespace stationlayout::search
