// The cheapest layout that the search finds for all the required ground.
#pragma once

#include <vector>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Valid but for the overlap cap, from lattices of several sizes and directions. A large site gets
/// one start.
std::vector<std::vector<Station>> makeStarts(const Problem& problem, const Work& work);

/// Fills in the layout's stations and, with a `proof` effort, its lower bound.
Layout coverFully(const Problem& problem, std::vector<std::vector<Station>> starts,
                  std::optional<Effort> proof, const Work& work);

}  // namespace stationlayout::search
