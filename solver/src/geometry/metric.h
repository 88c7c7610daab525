// Distance as a circle or a square measures it.
#pragma once

#include "geometry/plane.h"

namespace stationlayout {

/// The straight-line distance for a circle; for a square, the greater of the distances along the
/// two axes. One formula serves both, so a loop over many points has no branch on the shape.
class Metric {
 public:
  constexpr explicit Metric(Shape shape) : roundness_(shape == Shape::circle ? 1 : 0) {}

  double squaredLength(Point offset) const {
    const double rise = offset.y * offset.y;
    return std::max(offset.x * offset.x + roundness_ * rise, rise);
  }
  /// Exact for a square too: the root of a rounded square of a double is that double.
  double length(Point offset) const { return std::sqrt(squaredLength(offset)); }
  bool isWithin(Point offset, double limit) const { return squaredLength(offset) <= limit * limit; }
  /// Half the width of the shape of `radius` at `rise` above its centre. Requires |rise| <= radius.
  double halfWidth(double radius, double rise) const {
    return std::sqrt(std::max(0.0, radius * radius - roundness_ * (rise * rise)));
  }

 private:
  double roundness_;
};

}  // namespace stationlayout
