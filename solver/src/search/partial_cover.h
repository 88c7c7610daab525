// The most demand for a budget, or the least cost for a share of it.
#pragma once

#include <span>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Fills in the layout's stations and shares. `start` must keep the overlap cap; the more it
/// covers, the better. Where the target is out of reach, the layout covers all that the search
/// could. The search for a target ends at a cost of `enough`.
Layout coverPartly(const Problem& problem, std::span<const Station> start, const Options& options,
                   double enough, const Work& work);

/// The shares that `stations` cover, as the least useful one goes again and again.
std::vector<ShareAtCount> sharesOfParts(const Problem& problem, std::span<const Station> stations,
                                        const Work& work);

}  // namespace stationlayout::search
