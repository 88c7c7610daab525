// A first layout: a lattice moved to legal ground, with a station added for each gap that is left.
#pragma once

#include <span>
#include <vector>

#include "run/watch.h"
#include "search/problem.h"

namespace stationlayout::search {

/// A layout that is valid in all but the overlap cap. Throws `Error` if the need has a conflict.
std::vector<Station> construct(const Problem& problem, std::span<const Point> lattice,
                               Watch& watch);

/// The same, from stations that are legal and separate already.
std::vector<Station> complete(const Problem& problem, std::span<const Station> stations,
                              Watch& watch);

}  // namespace stationlayout::search
