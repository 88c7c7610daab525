// WKB to parts. OGR reads it, and leaves unclosed and collapsed rings as they are.
#pragma once

#include <span>
#include <vector>

#include "engine/input/layer.h"

namespace stationlayout::engine {

enum class Decoded { whole, damaged, unreadable };

/// Appends the geometry's parts, with no vertex repeated and rings left open. If `growCurves`, a
/// curved polygon loses no ground to its straight edges.
Decoded readWkb(std::span<const unsigned char> wkb, bool growCurves, std::vector<Part>& parts);

}  // namespace stationlayout::engine
