// METHOD=search, from the first lattice to the last window.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "grid/requirement.h"
#include "grid/supply.h"
#include "stationlayout/solve.h"
#include "watch.h"

namespace stationlayout::search {

/// Proves a lower bound, if it can, given the count of a valid layout.
using Prover = std::function<std::optional<int>(int knownCount)>;

/// Fills in the layout's stations, lower bound and shares.
Layout findLayout(const Supply& supply, Requirement& requirement, const Options& options,
                  const Prover& prove, Watch& watch);

}  // namespace stationlayout::search
