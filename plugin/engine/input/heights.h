// The heights of buildings, as maps and people write them.
#pragma once

#include "engine/input/source.h"

namespace stationlayout::engine {

/// In metres: "12", "12 m", "12,5", "40'6\"", "40 ft", or the greatest of "12;15". Empty for all
/// else.
std::optional<double> heightOf(const Value& cell);

/// Gives each feature of `buildings` what the query's formula says. `buildings` was read from that
/// source within the same box. Warns of those that have none. Throws `Refusal` or `Cancelled`.
void readHeights(const Source& source, const Source::Query& query, Layer& buildings,
                 Monitor& monitor);

}  // namespace stationlayout::engine
