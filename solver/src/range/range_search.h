// Searches for the least range, by asking the search for a cover at one range after another.
#pragma once

#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout::range {

struct RangedLayout {
  double range = 0;
  std::vector<Station> stations;
};

/// A range of about the right size, to choose a resolution by. It is at least `leastAllowedRange`.
double guessRange(const Site& site, int count);
/// Shorter ones do not pass `validate`.
double leastAllowedRange(const Site& site);

/// `site` must have its resolution, and its range is the first one tried. Throws `Error` if no
/// range will do.
RangedLayout findLeastRange(const Site& site, const Options& options, Watch& watch);

}  // namespace stationlayout::range
