// Fixes a site's need before any search starts, and shows that a layout can meet it.
//
// With a redundancy, two points may each have enough separate positions in range and still not
// have them at once: both draw on one small courtyard, and want its stations at different ends.
// Deciding that exactly is a packing problem. So a layout is built with no regard to cost, and the
// ground that it fails to serve after many tries counts as under-reached too.
//
// Nothing but the site enters, so every run and every audit of a site gets the same need.
#pragma once

#include <optional>
#include <vector>

#include "model/need.h"
#include "run/watch.h"
#include "stationlayout/solve.h"

namespace stationlayout {

struct AttainableNeed {
  Need need;
  /// With a redundancy and no `conflict`: legal, separate stations that meet the need.
  std::vector<Station> fallback;
  /// Reachable ground that got no station at all, for the separation. That is never excused.
  std::optional<Point> conflict;
};

AttainableNeed findAttainableNeed(const SiteModel& model, Watch& watch);

}  // namespace stationlayout
