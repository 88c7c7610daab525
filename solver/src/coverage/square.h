// A station reaches the axis-parallel square whose half side is its range.
#pragma once

#include "coverage/within_range.h"

namespace stationlayout {

class Square final : public WithinRange<Shape::square> {
 public:
  Square()
      : WithinRange({.metric = kMetric, .unitArea = 4, .unitAreaInLattice = 4, .isBox = true}) {}

  void aimAt(Point target, double range, std::span<Point> positions) const override {
    for (Point& position : positions) position = Box::around(target, range).nearestTo(position);
  }

  /// Squares do not turn, so there is one lattice, along the map's axes.
  std::vector<Lattice> lattices(const Box& bounds, Point along, double range) const override {
    if (along != Point{1, 0}) return {};
    const double width = bounds.width();
    const double spacing = width / std::max(1, ceilToCell((width - kTolerance) / (2 * range)));
    return {Lattice::spanning(bounds, spacing, 0, range, 2 * range)};
  }
};

}  // namespace stationlayout
