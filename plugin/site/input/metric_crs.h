// The choice of the CRS to work in.
#pragma once

#include <string>

#include "site/frame.h"
#include "site/input/crs.h"
#include "site/input/location.h"
#include "site/notice.h"

namespace stationlayout::site {

/// The `named` CRS, if any, while it is true to 1% at the site. Otherwise the first that is true
/// to 0.1% of `own`, the site's UTM zone and a local projection; the last also serves up to 1%.
///
/// Throws `BadInput`, which blames `layer` for a site that is too large.
Frame chooseFrame(const Location& site, const Crs& own, const std::string& named, Role layer);

}  // namespace stationlayout::site
