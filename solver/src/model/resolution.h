// The choice of a cell size. `defaultResolution` is declared in the public solve.h.
#pragma once

#include "stationlayout/site.h"

namespace stationlayout {

enum class Rounding { down, up };

/// To 1, 2 or 5 times a power of ten.
double roundNumber(double value, Rounding rounding);

/// The finest resolution at which the area stays within `Limits`.
double finestResolution(const Site& site);

/// Roughly what open ground of the site's area and outline takes.
double stationsNeeded(const Site& site, double range);

}  // namespace stationlayout
