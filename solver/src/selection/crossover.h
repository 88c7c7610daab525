// Mixes of two sets of posts of one size.
#pragma once

#include "selection/tally.h"

namespace stationlayout::selection {

/// Where the sets differ, they fall into groups that share no target which the common posts leave.
/// Each group can be taken from either set, whatever is chosen for the others. The result reaches
/// at least as much as both, with as many posts. It changes `tally`.
std::vector<int> crossOver(const Lists& reached, std::vector<int> first, std::vector<int> second,
                           Tally& tally);

/// The posts of `first` around one of them, and those of `second` elsewhere. Of several such mixes
/// drawn at random, this is the one that reaches most. It changes `tally`.
std::vector<int> splice(const Lists& reached, const Lists& reachers, std::vector<int> first,
                        std::vector<int> second, Tally& tally, Random& random);

}  // namespace stationlayout::selection
