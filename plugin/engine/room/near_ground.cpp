#include "engine/room/near_ground.h"

#include <algorithm>
#include <optional>

#include "engine/room/pen.h"

namespace stationlayout::engine {
namespace {

std::optional<Segment> partIn(const Ring& convex, const Segment& edge) {
  double first = 0;
  double last = 1;
  for (std::size_t i = 0; i < convex.size(); ++i) {
    const Segment side = edgeOf(convex, i);
    const double from = cross(minus(side.to, side.from), minus(edge.from, side.from));
    const double to = cross(minus(side.to, side.from), minus(edge.to, side.from));
    if (from >= 0 && to >= 0) continue;
    if (from < 0 && to < 0) return {};
    if (from < 0) first = std::max(first, from / (from - to));
    if (to < 0) last = std::min(last, from / (from - to));
  }
  if (first > last) return {};
  return Segment{edge.at(first), edge.at(last)};
}

}  // namespace

void NearGround::addCornersIn(const Ring& convex, std::vector<Point>& corners) {
  const Box box = boxOf(convex);
  if (!listedFor_.holds(box)) listFor(box);
  for (const Point vertex : convex) {
    if (edges_.empty() ? isSolid_ : required_->contains(vertex)) corners.push_back(vertex);
  }
  for (const Segment& edge : edges_) {
    const std::optional<Segment> part =
        box.meets(boxOf(edge)) ? partIn(convex, edge) : std::nullopt;
    if (!part) continue;
    if (corners.empty() || corners.back() != part->from) corners.push_back(part->from);
    corners.push_back(part->to);
  }
}

void NearGround::listFor(const Box& box) {
  listedFor_.add(box.grown(kListingMargin));
  edges_.clear();
  for (const std::size_t index : required_->edgesMeeting(listedFor_))
    edges_.push_back(required_->edges()[index].segment);
  isSolid_ = edges_.empty() && required_->contains(box.centre());
}

}  // namespace stationlayout::engine
