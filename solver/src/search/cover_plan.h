// The plan for a full cover: its starts, the overlap cap, and the bound that ends it.
#pragma once

#include <optional>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Fills in the stations and, with the effort of a `proof`, the bound.
Layout findFullCover(const Problem& problem, std::optional<Effort> proof, Work work);

}  // namespace stationlayout::search
