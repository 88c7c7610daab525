// Looks for weights that give a high set-cover bound. Nothing here can make the bound false.
#pragma once

#include <optional>

#include "bounds/set_cover.h"

namespace stationlayout::bounds {

/// Solves the set cover's linear program and its dual together, by multiplicative steps: fractions
/// of stations grow where they cover much weight, and weights grow where cover is short.
///
/// Returns the mean weights of the later rounds, or nothing if the watch asks to stop.
std::optional<Field<float>> findWeights(const SetCover& cover, int rounds, Watch& watch);

}  // namespace stationlayout::bounds
