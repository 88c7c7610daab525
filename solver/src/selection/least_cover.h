// The fewest posts that reach every target that any post reaches.
#pragma once

#include <optional>

#include "incidence/incidence.h"
#include "selection/allowance.h"

namespace stationlayout::selection {

struct LeastCover {
  /// Values of `Incidence::ids`.
  std::vector<int> ids;
  /// No cover has fewer.
  int bound = 0;
};

/// With `wanted`, it ends once it has a cover of that many, or has shown that there is none.
LeastCover leastCover(Incidence incidence, const Allowance& allowance,
                      std::optional<int> wanted = {});

}  // namespace stationlayout::selection
