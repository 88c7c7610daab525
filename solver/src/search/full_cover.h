// The cheapest layout that the search finds for all the required ground.
#pragma once

#include <functional>
#include <vector>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Valid but for the overlap cap, from lattices of several sizes and directions. A large site gets
/// one start.
std::vector<std::vector<Station>> makeStarts(const Problem& problem, const Work& work);

/// Given the cost of a valid layout, the cost at which the search may end. It is asked once, after
/// the opening.
using Enough = std::function<double(double known)>;

/// `enoughFor` may be empty.
std::vector<Station> coverFully(const Problem& problem, std::vector<std::vector<Station>> starts,
                                const Enough& enoughFor, const Work& work);

}  // namespace stationlayout::search
