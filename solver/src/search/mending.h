// Closes a layout's gaps with few changes. See "Mending a layout" in docs/search.md.
#pragma once

#include <span>

#include "search/problem.h"
#include "search/work.h"
#include "stationlayout/repair.h"

namespace stationlayout::search {

Repair mend(const Problem& problem, std::span<const PlannedStation> planned, const Work& work);

}  // namespace stationlayout::search
