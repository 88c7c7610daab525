// Which row of a table is its heading, and which columns hold its positions.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "engine/base/attributes.h"
#include "engine/base/text.h"

namespace stationlayout::engine {

struct TableColumns {
  struct Pair {
    std::size_t x = 0;
    std::size_t y = 0;
    /// They are called longitude and latitude, or the like.
    bool namesDegrees = false;
  };

  /// The index of the row after the heading. 0 in a table of WKT that has none.
  std::size_t firstRow = 0;
  Words titles;
  /// At least one of these two is set.
  std::optional<Pair> pair;
  std::optional<std::size_t> wkt;
  bool isWktOfPoints = false;
  /// Where each row names its CRS.
  std::optional<std::size_t> crs;
  /// A title that fits a column of `pair` as well as that column's own. Else empty.
  std::string rival;
};

/// From a table's first rows. Empty if they show no positions.
std::optional<TableColumns> findPositions(std::span<const Values> rows);

}  // namespace stationlayout::engine
