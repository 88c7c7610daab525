#include "engine/input/merging.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <iterator>
#include <map>
#include <utility>

#include "engine/geometry/box_index.h"
#include "engine/geometry/disjoint_sets.h"
#include "engine/geometry/geos.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

constexpr double kCrack = 0.02;

using Cluster = std::vector<std::size_t>;

struct Clusters {
  std::vector<std::size_t> loners;
  std::vector<Cluster> groups;
};

/// Links the items whose boxes meet and that pass `touch`.
Clusters clustersOf(const std::vector<Box>& boxes,
                    const std::function<bool(std::size_t, std::size_t)>& touch,
                    const Tasks& tasks) {
  const BoxIndex index(boxes.size(), [&](std::size_t i) { return boxes[i]; }, tasks);
  using Link = std::pair<std::size_t, std::size_t>;
  const auto links = tasks.collect<Link>(boxes.size(), 256, [&](std::size_t i, auto& found) {
    for (const std::size_t j : index.meeting(boxes[i])) {
      if (j > i && touch(i, j)) found.emplace_back(i, j);
    }
  });
  DisjointSets sets(boxes.size());
  std::vector<bool> linked(boxes.size());
  for (const auto& [a, b] : links) {
    sets.join(a, b);
    linked[a] = linked[b] = true;
  }
  Clusters clusters;
  std::map<std::size_t, Cluster> byFirst;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    tasks.checkpoint(i);
    (linked[i] ? byFirst[sets.first(i)] : clusters.loners).push_back(i);
  }
  for (auto& [first, members] : byFirst) clusters.groups.push_back(std::move(members));
  return clusters;
}

/// Unites a cluster half by half: GEOS cannot be interrupted, so each call is kept short.
struct Uniter {
  const std::vector<Box>& boxes;
  std::function<const Polygon&(std::size_t)> polygonAt;
  /// The union of a collection of a few polygons.
  std::function<geos::Geometry(const geos::Geometry&)> uniteFew;
  double grid;
  const Tasks& tasks;

  geos::Geometry operator()(std::span<std::size_t> members) const {
    constexpr std::size_t kFew = 32;
    std::vector<geos::Geometry> pieces;
    if (members.size() <= kFew) {
      for (const std::size_t i : members) pieces.push_back(geos::from(polygonAt(i)));
      return uniteFew(geos::collectionOf(std::move(pieces)));
    }
    Box all;
    for (const std::size_t i : members) all.add(boxes[i]);
    const bool wide = all.size().x > all.size().y;
    const std::size_t half = members.size() / 2;
    std::ranges::nth_element(members, members.begin() + half, {}, [&](std::size_t i) {
      return wide ? boxes[i].centre().x : boxes[i].centre().y;
    });
    pieces.push_back((*this)(members.first(half)));
    pieces.push_back((*this)(members.subspan(half)));
    tasks.checkpoint();
    return geos::unionOf(geos::collectionOf(std::move(pieces)), grid);
  }
};

bool nearlyMeet(const Segment& a, const Segment& b) {
  return boxOf(a).grown(kCrack).meets(boxOf(b)) &&
         (meet(a, b) || std::min({distance(a.from, b), distance(a.to, b), distance(b.from, a),
                                  distance(b.to, a)}) <= kCrack);
}

bool nearlyMeet(const Segment& wall, const Polygon& polygon) {
  return std::ranges::any_of(polygon.rings, [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if (nearlyMeet(wall, edgeOf(ring, i))) return true;
    }
    return false;
  });
}

bool wallsTouch(const Polygon& a, const Polygon& b) {
  const Box near = boxOf(b).grown(kCrack);
  return std::ranges::any_of(a.rings, [&](const Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Segment wall = edgeOf(ring, i);
      if (near.meets(boxOf(wall)) && nearlyMeet(wall, b)) return true;
    }
    return false;
  });
}

std::vector<Polygon> holesOf(const Polygon& polygon) {
  std::vector<Polygon> holes;
  for (std::size_t i = 1; i < polygon.rings.size(); ++i) holes.push_back({{polygon.rings[i]}});
  return holes;
}

}  // namespace

std::vector<Polygon> dissolve(std::vector<Polygon> polygons, const Tasks& tasks) {
  // Closes the hairline that projecting leaves between two parts split at the antimeridian.
  constexpr double kGrid = 1e-6;
  std::vector<Box> boxes;
  boxes.reserve(polygons.size());
  for (const Polygon& polygon : polygons) boxes.push_back(boxOf(polygon).grown(kGrid));
  const auto touch = [&](std::size_t i, std::size_t j) {
    return wallsTouch(polygons[i], polygons[j]) ||
           signedDistance(polygons[i].rings[0][0], polygons[j]) < 0 ||
           signedDistance(polygons[j].rings[0][0], polygons[i]) < 0;
  };
  // Comparing two long outlines edge by edge costs more than uniting them.
  const auto mayTouch = [&](std::size_t i, std::size_t j) {
    return polygons[i].rings[0].size() * polygons[j].rings[0].size() > 100000 || touch(i, j);
  };
  Clusters clusters = clustersOf(boxes, mayTouch, tasks);
  const Uniter unite{boxes, [&](std::size_t i) -> const Polygon& { return polygons[i]; },
                     [](const geos::Geometry& few) { return geos::unionOf(few, kGrid); }, kGrid,
                     tasks};
  auto dissolved = tasks.collect<Polygon>(clusters.groups.size(), 4, [&](std::size_t i, auto& out) {
    std::ranges::move(geos::polygonsIn(unite(clusters.groups[i])), std::back_inserter(out));
  });
  for (const std::size_t i : clusters.loners) dissolved.push_back(std::move(polygons[i]));
  return dissolved;
}

std::vector<Enclosure> enclosedBy(std::span<const Polygon> walls) {
  if (walls.size() < 3) return {};
  const BoxIndex index(walls.size(), [&](std::size_t i) { return boxOf(walls[i]); }, {});
  const geos::Geometry noded = geos::unionOf(geos::collectionOf(walls), kCrack / 2);
  std::vector<Enclosure> enclosures;
  for (Polygon& face : geos::polygonsIn(geos::facesOf(noded))) {
    const std::size_t wall = index.meeting(Box::around(face.rings[0][0], kCrack)).at(0);
    enclosures.push_back({std::move(face), wall});
  }
  return enclosures;
}

std::vector<Polygon> courtyardsOf(std::span<const Footprint> footprints, const Tasks& tasks) {
  const auto outlineAt = [&](std::size_t i) -> const Polygon& { return footprints[i].outline; };
  const auto widened = [](const geos::Geometry& shape) {
    return geos::mitredBuffer(shape, kCrack / 2);
  };
  std::vector<Box> boxes(footprints.size());
  tasks.forEach(boxes.size(), 4096,
                [&](std::size_t i) { boxes[i] = boxOf(outlineAt(i)).grown(kCrack / 2); });
  Clusters clusters = clustersOf(
      boxes, [&](std::size_t i, std::size_t j) { return wallsTouch(outlineAt(i), outlineAt(j)); },
      tasks);
  const Uniter unite{boxes, outlineAt, widened, 0, tasks};
  auto yards = tasks.collect<Polygon>(clusters.groups.size(), 16, [&](std::size_t i, auto& out) {
    for (const Polygon& block : geos::polygonsIn(unite(clusters.groups[i]))) {
      for (const Polygon& hole : holesOf(block)) {
        // Widening the walls has narrowed the yard by as much.
        std::ranges::move(geos::polygonsIn(widened(geos::from(hole))), std::back_inserter(out));
      }
    }
  });
  for (const std::size_t i : clusters.loners) {
    std::ranges::move(holesOf(outlineAt(i)), std::back_inserter(yards));
  }
  return yards;
}

}  // namespace stationlayout::engine
