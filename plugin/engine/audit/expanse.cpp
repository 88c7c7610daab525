#include "engine/audit/expanse.h"

#include <utility>

#include "engine/audit/auditor.h"
#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

/// In rounds of a few at a time, so that it runs in parallel and can be cancelled.
std::vector<Polygon> unionOfAll(std::span<const std::span<const Polygon>> groups,
                                const Tasks& tasks) {
  constexpr std::size_t kAtOnce = 4;
  std::vector<geos::Geometry> unions;
  unions.reserve(groups.size());
  for (const std::span<const Polygon> group : groups) unions.push_back(geos::collectionOf(group));
  if (unions.empty()) return {};
  do {
    std::vector<geos::Geometry> next((unions.size() + kAtOnce - 1) / kAtOnce);
    tasks.forEach(next.size(), 1, [&](std::size_t i) {
      std::vector<geos::Geometry> few;
      for (std::size_t j = i * kAtOnce; j < std::min(unions.size(), (i + 1) * kAtOnce); ++j)
        few.push_back(std::move(unions[j]));
      next[i] = geos::unionOf(geos::collectionOf(std::move(few)));
    });
    unions = std::move(next);
  } while (unions.size() > 1);
  return geos::polygonsIn(unions.front());
}

}  // namespace

Expanse::Expanse(std::span<const std::span<const Polygon>> groups, const Tasks& tasks)
    : parts_(unionOfAll(groups, tasks)),
      region_(parts_, tasks),
      index_(parts_.size(), [this](std::size_t i) { return boxOf(parts_[i]); }, tasks) {}

std::vector<Polygon> Expanse::cut(const Polygon& place, bool keepsInside) const {
  const Box box = boxOf(place);
  if (region_.edgesMeeting(box).empty()) {
    if (region_.contains(box.centre()) == keepsInside) return {place};
    return {};
  }
  // A viewshed has thousands of holes, and few of them matter to a small place.
  std::vector<Polygon> near;
  for (const std::size_t i : index_.meeting(box)) {
    std::vector<Ring>& rings = near.emplace_back().rings;
    for (const Ring& ring : parts_[i].rings) {
      if (boxOf(ring).meets(box)) rings.push_back(ring);
    }
  }
  const auto overlay = keepsInside ? geos::intersection : geos::difference;
  std::vector<Polygon> pieces =
      geos::polygonsIn(overlay(geos::from(place), geos::multiPolygonOf(near)));
  std::erase_if(pieces, [](const Polygon& piece) { return isHairline(piece, areaOf(piece)); });
  return pieces;
}

}  // namespace stationlayout::engine
