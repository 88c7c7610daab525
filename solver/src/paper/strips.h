// Theorem 5: where the keep-out is thin, the optimal line cover along the middle of each strip.
#pragma once

#include <optional>
#include <vector>

#include "paper/legal_rows.h"
#include "run/watch.h"

namespace stationlayout::paper {

/// A strip takes at most twice as many stations as it would on open ground.
inline constexpr int kStripsRatio = 2;

/// A stretch of keep-out that is too long to be covered from its ends: longer than two ranges, or
/// than one where it meets the border, or reaching from border to border.
struct ThickPlace {
  Spot middle;
  Length length = 0;
  bool atBorder = false;
};

struct StripCover {
  /// Empty if the keep-out is thin in neither direction.
  std::vector<Spot> stations;
  /// The longest obstacle to strips in each direction.
  std::optional<ThickPlace> westToEast;
  std::optional<ThickPlace> southToNorth;
};

/// Where both directions qualify, the one with fewer stations.
StripCover coverByStrips(const LegalRows& ground, Length range, Watch& watch);

}  // namespace stationlayout::paper
