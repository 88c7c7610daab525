// The set-cover bound: the proof that turns any weights on required points into a bound.
#pragma once

#include "bounds/set_cover.h"

namespace stationlayout::bounds {

/// Divides each weight by the most weight that a station in range of its point could cover. No
/// station then covers more than 1, so `SetCover::worth` of the weights is a bound.
///
/// True for any finite weights. Positions are judged in `parts` by `parts` boxes to a cell, each
/// credited with every point that some position in it reaches. Calling it again may gain a little.
void certify(const SetCover& cover, Field<float>& weights, int parts, Watch& watch);

}  // namespace stationlayout::bounds
