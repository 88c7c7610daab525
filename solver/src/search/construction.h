// A first layout: a lattice moved to legal ground, with a station added for each gap that is left.
#pragma once

#include <span>
#include <vector>

#include "run/watch.h"
#include "search/problem.h"

namespace stationlayout::search {

/// A layout that is valid in all but the overlap cap.
///
/// With a redundancy, the separation may keep stations from ground that each could reach alone.
/// `lenient`, the problem's own requirement, then learns to ask less there; if it is null, or if
/// that ground would have no station at all, this throws `Error`.
std::vector<Station> construct(const Problem& problem, std::span<const Point> lattice,
                               Need* lenient, Watch& watch);

/// The same, from stations that are legal and separate already.
std::vector<Station> complete(const Problem& problem, std::span<const Station> stations,
                              Need* lenient, Watch& watch);

}  // namespace stationlayout::search
