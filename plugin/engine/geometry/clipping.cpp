#include "engine/geometry/clipping.h"

#include <algorithm>
#include <stdexcept>

namespace stationlayout::engine::clipping {
namespace {

using namespace ClipperLib;

template <class Result>
void clip(ClipType type, const Paths& subject, const Paths& clips, int depth, Result& result) {
  Clipper clipper;
  if (!clipper.AddPaths(subject, ptSubject, true)) return;
  clipper.AddPaths(clips, ptClip, true);
  // Each clockwise ring around everything takes one off the depth of every point.
  const IntRect all = depth > 1 ? clipper.GetBounds() : IntRect();
  for (cInt by = 1; by < depth; ++by) {
    const cInt low = std::min(all.top, all.bottom) - by;
    const cInt high = std::max(all.top, all.bottom) + by;
    clipper.AddPath({{all.left - by, low},
                     {all.left - by, high},
                     {all.right + by, high},
                     {all.right + by, low}},
                    ptClip, true);
  }
  if (!clipper.Execute(type, result, pftPositive, pftPositive))
    throw std::runtime_error("Clipper failed.");
}

}  // namespace

Plane::Plane(const Box& bounds)
    : origin_(bounds.centre()), unit_(std::max(1e-5, norm(bounds.size(), Shape::square) / 2e9)) {}

IntPoint Plane::pointOf(Point point) const {
  return {std::llround((point.x - origin_.x) / unit_), std::llround((point.y - origin_.y) / unit_)};
}

Path Plane::pathOf(const Ring& ring) const {
  Path path(ring.size());
  std::ranges::transform(ring, path.begin(), [this](Point point) { return pointOf(point); });
  return path;
}

void Plane::append(const Polygon& polygon, Paths& paths) const {
  for (const Ring& ring : polygon.rings) {
    Path& path = paths.emplace_back(pathOf(ring));
    if (Orientation(path) != (&ring == &polygon.rings.front())) ReversePath(path);
  }
}

Box Plane::boxOf(const Path& path) const {
  Box box;
  for (const IntPoint& p : path) box.add(Point{origin_.x + unit_ * p.X, origin_.y + unit_ * p.Y});
  return box;
}

double Plane::areaOf(const Paths& paths) const {
  double area = 0;
  for (const Path& path : paths) area += Area(path);
  return area * unit_ * unit_;
}

Paths without(const Paths& ground, const Paths& covers, int depth) {
  Paths rest;
  clip(ctDifference, ground, covers, depth, rest);
  return rest;
}

std::vector<Polygon> Plane::polygonsWithout(const Paths& ground, const Paths& covers,
                                            int depth) const {
  PolyTree tree;
  clip(ctDifference, ground, covers, depth, tree);
  const auto ringOf = [this](const PolyNode* node) {
    Ring ring;
    ring.reserve(node->Contour.size());
    for (const IntPoint& p : node->Contour)
      ring.push_back({origin_.x + unit_ * p.X, origin_.y + unit_ * p.Y});
    return ring;
  };
  std::vector<Polygon> polygons;
  for (const PolyNode* node = tree.GetFirst(); node; node = node->GetNext()) {
    if (node->IsHole()) continue;
    Polygon polygon{{ringOf(node)}};
    for (const PolyNode* hole : node->Childs) polygon.rings.push_back(ringOf(hole));
    if (engine::areaOf(polygon) > 3 * unit_ * lengthOf(polygon.rings.front()))
      polygons.push_back(std::move(polygon));
  }
  return polygons;
}

Paths unionOf(const Paths& paths) {
  Paths united;
  clip(ctUnion, paths, {}, 1, united);
  return united;
}

Paths intersection(const Paths& a, const Paths& b) {
  Paths shared;
  clip(ctIntersection, a, b, 1, shared);
  return shared;
}

bool holds(const Paths& paths, IntPoint point) {
  int winding = 0;
  for (const Path& path : paths) {
    const int place = PointInPolygon(point, path);
    if (place < 0) return true;
    if (place > 0) winding += Orientation(path) ? 1 : -1;
  }
  return winding > 0;
}

}  // namespace stationlayout::engine::clipping
