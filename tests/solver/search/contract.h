// Judges a layout on the site's own geometry, with none of the solver's code.
#pragma once

#include <gtest/gtest.h>

#include "stationlayout/solve.h"

namespace stationlayout::search {

/// Safe, separate, within the cap and, unless the options ask for part of it only, complete.
testing::AssertionResult keepsContract(const Site& site, const Options& options,
                                       const Layout& layout);

}  // namespace stationlayout::search
