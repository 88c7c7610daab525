// The fewest stations along a road, a railway or a tunnel.
//
//   const std::vector<Interval> keepOut = {{150, 260}};
//   LineLayout layout = coverLine({0, 1000}, keepOut, 200);
//
// Positions and the range are measured along the line, so nothing is covered across a bend.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stationlayout/control.h"

namespace stationlayout {

/// A whole number of any one small unit, from -1e18 to 1e18.
using Length = std::int64_t;

struct Interval {
  Length begin = 0;
  Length end = 0;

  friend bool operator==(const Interval&, const Interval&) = default;
};

struct LineLayout {
  /// In rising order.
  std::vector<Length> stations;
  /// The stretches that no legal position reaches, in rising order.
  std::vector<Interval> gaps;
};

/// The fewest stations that cover all of `span` that can be covered, none inside a `keepOut`
/// interval, in O(n log n), or in linear time if the intervals are sorted by their beginnings.
///
/// The intervals may overlap, come in any order and jut out of `span`. Their ends are legal
/// positions. Requires range > 0. Throws `Error` or `Cancelled`.
LineLayout coverLine(Interval span, std::span<const Interval> keepOut, Length range,
                     const Control& control = {});

/// The same for a closed line, on which `length` is the position 0 again.
///
/// A keep-out interval that juts out wraps around. Stations lie in [0, length). So does the
/// beginning of each gap; the last gap ends past `length` if it wraps around.
LineLayout coverLoop(Length length, std::span<const Interval> keepOut, Length range,
                     const Control& control = {});

}  // namespace stationlayout
