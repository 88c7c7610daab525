// What one station sees, exactly: its disc less the shadow of every wall that faces away from it.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "engine/geometry/box_index.h"
#include "engine/geometry/clipping.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// In map metres.
struct Viewpoint {
  double x = 0;
  double y = 0;
  double range = 0;
  double blockedRange = 0;
  double height = 0;

  Point position() const { return {x, y}; }
  friend auto operator<=>(const Viewpoint&, const Viewpoint&) = default;
};

/// The footprints, indexed. Several threads may use it at a time.
class Town {
 public:
  Town(std::shared_ptr<const Scene> scene, const Tasks& tasks);

  const clipping::Plane& plane() const { return plane_; }
  clipping::Paths footprintsMeeting(const Box& box) const;
  bool isIndoors(Point point) const;

  /// It reaches under each building as far as the far wall, so that no outline runs along a near
  /// one.
  clipping::Paths regionSeenFrom(const Viewpoint& viewpoint) const;

 private:
  clipping::Path discOf(Point centre, double radius) const;
  void addShadows(const Ring& walls, double stretch, const Viewpoint& viewpoint,
                  clipping::Paths& shadows) const;

  std::shared_ptr<const Scene> scene_;
  clipping::Plane plane_;
  BoxIndex index_;
};

class VisibleRegion {
 public:
  VisibleRegion(std::shared_ptr<const Town> town, const Viewpoint& viewpoint);

  const Viewpoint& viewpoint() const { return viewpoint_; }
  Box box() const { return Box::around(viewpoint_.position(), 1.001 * viewpoint_.range); }
  double area() const { return town_->plane().areaOf(paths_); }
  bool holds(Point point) const { return clipping::holds(paths_, town_->plane().pointOf(point)); }
  /// Those of its rings that matter in the box.
  void appendMeeting(const Box& box, clipping::Paths& paths) const;

  /// Valid polygons of its open ground. They are made when they are first asked for.
  const std::vector<Polygon>& polygons() const;

 private:
  std::shared_ptr<const Town> town_;
  Viewpoint viewpoint_;
  clipping::Paths paths_;
  std::vector<Box> boxes_;
  mutable std::once_flag made_;
  mutable std::vector<Polygon> polygons_;
};

}  // namespace stationlayout::engine
