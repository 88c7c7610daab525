// A fixed set of boxes, searched by place. Several threads may search at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/geos.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {

class BoxIndex {
 public:
  BoxIndex(std::size_t count, const std::function<Box(std::size_t)>& boxAt, const Tasks& tasks);

  /// The numbers of the boxes that meet `box`, rising.
  std::vector<std::size_t> meeting(const Box& box) const;

  /// The least `distanceTo(number)`, which must be no less than the distance from `p` to that box.
  /// Infinite if there are no boxes.
  double leastDistance(Point p, const std::function<double(std::size_t)>& distanceTo) const;

 private:
  /// A tree's items point into this.
  std::vector<std::size_t> numbers_;
  /// Several, because GEOS builds a tree on one thread and cannot be interrupted.
  std::vector<std::unique_ptr<GEOSSTRtree, geos::Destroy>> trees_;
};

}  // namespace stationlayout::engine
