// Ground, as the indexed edges around it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/box_index.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {

class Region {
 public:
  /// The ground lies on its left.
  struct Edge {
    Segment segment;
    std::size_t previous;
    std::size_t next;
  };

  /// The polygons must be valid, and share no more than points.
  Region(std::span<const Polygon> polygons, const Tasks& tasks);

  const std::vector<Edge>& edges() const { return edges_; }
  std::vector<std::size_t> edgesMeeting(const Box& box) const { return index_.meeting(box); }
  double area() const { return area_; }
  const Box& box() const { return box_; }

  /// On the outline, the answer may be either.
  bool contains(Point p) const;
  /// Whether it lies inside, or at most `slack` from the outline.
  bool reaches(Point p, double slack) const;
  double distanceToOutline(Point p) const;

 private:
  std::vector<Edge> edges_;
  BoxIndex index_;
  Box box_;
  double area_ = 0;
};

}  // namespace stationlayout::engine
