#include "engine/audit/town.h"

#include <algorithm>

#include "engine/geometry/geos.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::engine {
namespace {

using clipping::Paths;

/// A wall within a millimetre of edge-on casts no shadow, so a station may stand on it.
constexpr double kEdgeOn = 0.001;
/// A shadow that ends this many times as far off as its wall has no end in range.
constexpr double kEndless = 1e4;

Box boundsOf(const Site& site) {
  Box bounds;
  for (const Polygon& part : site.area) bounds.add(boxOf(part));
  return bounds.grown(4 * std::ranges::max(site.types, {}, &StationType::range).range);
}

Point scaled(Point p, double factor) { return {factor * p.x, factor * p.y}; }
Point toLength(Point p, double length) { return scaled(p, length / norm(p)); }

/// `chain` is relative to the station, and runs anticlockwise about it. The result runs clockwise.
Ring shadowBehind(const Ring& chain, double stretch, double range, double hair) {
  Ring far;
  double out = range;
  for (const Point vertex : chain) out = std::max(out, norm(vertex));
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (stretch < kEndless) {
      far.push_back(scaled(chain[i], stretch));
      continue;
    }
    // No edge of the far side may span more than a right angle, or it would come into range.
    const Point next = toLength(chain[i], 2 * out);
    if (i > 0 && dot(chain[i - 1], chain[i]) < 0)
      far.push_back(toLength(plus(far.back(), next), 2 * out));
    const bool isNeeded = i == 0 || i + 1 == chain.size() ||
                          dot(far.back(), chain[i + 1]) < 0.1 * out * norm(chain[i + 1]) ||
                          cross(far.back(), chain[i + 1]) < 0;
    if (isNeeded) far.push_back(next);
  }
  Ring ring = chain;
  ring.insert(ring.end(), far.rbegin(), far.rend());
  // The hair closes the seam to the shadow of a wall that touches this one.
  const Point back = toLength({chain.front().y, -chain.front().x}, hair);
  const Point forth = toLength({-chain.back().y, chain.back().x}, hair);
  ring.back() = plus(ring.back(), back);
  ring[chain.size()] = plus(ring[chain.size()], forth);
  ring.insert(ring.begin() + std::ssize(chain), plus(chain.back(), forth));
  ring.push_back(plus(chain.front(), back));
  return ring;
}

}  // namespace

Town::Town(std::shared_ptr<const Scene> scene, const Tasks& tasks)
    : scene_(std::move(scene)),
      plane_(boundsOf(scene_->site)),
      index_(
          scene_->site.footprints.size(),
          [this](std::size_t i) { return boxOf(scene_->site.footprints[i].outline); }, tasks) {}

Paths Town::footprintsMeeting(const Box& box) const {
  Paths paths;
  for (const std::size_t i : index_.meeting(box))
    plane_.append(scene_->site.footprints[i].outline, paths);
  return paths;
}

bool Town::isIndoors(Point point) const {
  return std::ranges::any_of(index_.meeting({point, point}), [&](std::size_t i) {
    return signedDistance(point, scene_->site.footprints[i].outline) < -kEdgeOn;
  });
}

clipping::Path Town::discOf(Point centre, double radius) const {
  // So much larger, its 256 sides enclose the area of the true circle.
  constexpr double kEqualArea = 1.0000502;
  return plane_.pathOf(zoneAround(centre, kEqualArea * radius, Shape::circle).rings.front());
}

/// The building is on the left of `walls`.
void Town::addShadows(const Ring& walls, double stretch, const Viewpoint& viewpoint,
                      Paths& shadows) const {
  const Point eye = viewpoint.position();
  const auto facesAway = [&](std::size_t i) {
    const Segment wall = edgeOf(walls, i);
    return cross(minus(wall.from, eye), minus(wall.to, eye)) >
               kEdgeOn * distance(wall.from, wall.to) &&
           distance(eye, wall) < 1.001 * viewpoint.range;
  };
  std::size_t first = 0;
  while (first + 1 < walls.size() && facesAway(first)) ++first;
  Ring chain;
  for (std::size_t step = 1; step <= walls.size() + 1; ++step) {
    const std::size_t i = (first + step) % walls.size();
    if (step <= walls.size() && facesAway(i)) {
      if (chain.empty()) chain.push_back(minus(walls[i], eye));
      chain.push_back(minus(edgeOf(walls, i).to, eye));
    } else if (!chain.empty()) {
      Ring shadow = shadowBehind(chain, stretch, viewpoint.range, 2 * plane_.unit());
      for (Point& vertex : shadow) vertex = plus(vertex, eye);
      std::ranges::reverse(shadow);
      shadows.push_back(plane_.pathOf(shadow));
      chain.clear();
    }
  }
}

Paths Town::regionSeenFrom(const Viewpoint& viewpoint) const {
  const double receiver = scene_->site.sight->receiverHeight;
  Paths shadows;
  for (const std::size_t i :
       index_.meeting(Box::around(viewpoint.position(), 1.001 * viewpoint.range))) {
    const Footprint& footprint = scene_->site.footprints[i];
    const double top = footprint.height.value_or(kInfinity);
    if (top <= receiver) continue;
    const double stretch = top < viewpoint.height
                               ? (viewpoint.height - receiver) / (viewpoint.height - top)
                               : kInfinity;
    for (std::size_t r = 0; r < footprint.outline.rings.size(); ++r) {
      Ring walls = footprint.outline.rings[r];
      const double area = signedArea(walls);
      if ((area > 0) != (r == 0)) std::ranges::reverse(walls);
      if (area != 0) addShadows(walls, stretch, viewpoint, shadows);
    }
  }
  Paths seen = clipping::without({discOf(viewpoint.position(), viewpoint.range)}, shadows);
  if (viewpoint.blockedRange <= 0) return seen;
  seen.push_back(discOf(viewpoint.position(), viewpoint.blockedRange));
  return clipping::unionOf(seen);
}

VisibleRegion::VisibleRegion(std::shared_ptr<const Town> town, const Viewpoint& viewpoint)
    : town_(std::move(town)), viewpoint_(viewpoint), paths_(town_->regionSeenFrom(viewpoint)) {
  for (const clipping::Path& path : paths_) boxes_.push_back(town_->plane().boxOf(path));
}

void VisibleRegion::appendMeeting(const Box& box, Paths& paths) const {
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    if (boxes_[i].meets(box)) paths.push_back(paths_[i]);
  }
}

const std::vector<Polygon>& VisibleRegion::polygons() const {
  std::call_once(made_, [this] {
    for (Polygon& part : town_->plane().polygonsWithout(paths_, town_->footprintsMeeting(box())))
      std::ranges::move(geos::validPartsOf(std::move(part)), std::back_inserter(polygons_));
  });
  return polygons_;
}

}  // namespace stationlayout::engine
