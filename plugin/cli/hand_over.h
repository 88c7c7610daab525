// Layers that the calling program stores itself, in memory or in a database. See docs/program.md.
#pragma once

#include "algorithms/call.h"

namespace stationlayout::cli {

/// Marks the sinks of these names, and returns a host that writes each at once, tells the caller,
/// and waits for its answer. So a caller that fails to store one has replaced no other output.
algorithms::Host handOver(const engine::Words& names, algorithms::Arguments& arguments);

}  // namespace stationlayout::cli
