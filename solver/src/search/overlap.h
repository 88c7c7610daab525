// Bringing a layout within the overlap cap.
#pragma once

#include <span>
#include <vector>

#include "search/problem.h"
#include "search/work.h"

namespace stationlayout::search {

/// Throws `Error` if the existing stations break the problem's cap by themselves.
void checkExistingOverlap(const Problem& problem);

/// Turns a cover into one that keeps the cap too, with more stations if need be. Throws `Error` if
/// the work runs out first.
std::vector<Station> meetOverlapCap(const Problem& problem, std::span<const Station> cover,
                                    const Work& work);

}  // namespace stationlayout::search
