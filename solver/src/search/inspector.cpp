#include "search/inspector.h"

namespace stationlayout::search {

Inspector::Inspector(const Problem& problem, const Region& region, double margin)
    : problem_(&problem),
      region_(&region),
      margin_(problem.snappers.empty() ? 0 : margin * shortestRange(problem.site)),
      finder_(problem.site.shape, problem.supply.ground, problem.requirement),
      tiles_(problem.supply.ground.tiles().size(), Tile::foreign),
      doubtful_(region.tiles) {
  for (const int tile : region.tiles) tiles_[tile] = Tile::doubtful;
}

void Inspector::seed(Cover& cover) {
  constexpr double kSeedWeight = 0.5;
  const Ground& ground = problem_->supply.ground;
  for (const int index : region_->tiles) {
    const Piece& tile = ground.tiles()[index];
    ground.split(tile, Cut::halving(tile.box), {}, [&](const Piece& half) {
      ground.split(half, Cut::halving(half.box), {}, [&](const Piece& quarter) {
        addGapWitness(quarter.inner(), kSeedWeight, cover);
      });
    });
  }
}

bool Inspector::approves(Cover& cover) {
  markChanges(cover);
  std::erase_if(doubtful_, [&](int tile) {
    if (!inspect(problem_->supply.ground.tiles()[tile], cover)) return false;
    tiles_[tile] = Tile::sound;
    return true;
  });
  return doubtful_.empty();
}

void Inspector::markChanges(const Cover& cover) {
  const std::vector<Member>& members = cover.members();
  for (std::size_t i = 0; i < std::max(seen_.size(), members.size()); ++i) {
    if (i < seen_.size() && i < members.size() && seen_[i] == members[i].station) continue;
    if (i < seen_.size()) {
      const bool moved = i < members.size() && members[i].station.type == seen_[i].type;
      markTilesOf(problem_->zoneOf(seen_[i]),
                  moved ? members[i].station.position : seen_[i].position);
    }
    if (i < members.size() && problem_->maxOverlap) {
      markTilesOf(problem_->zoneOf(members[i].station), members[i].station.position);
    }
  }
  seen_ = cover.stations();
}

/// A circle that moves loses no ground that is nearer to its new centre than to its old one.
void Inspector::markTilesOf(const Zone& zone, Point movedTo) {
  const Ground& ground = problem_->supply.ground;
  const Shape shape = problem_->site.shape;
  const double reach = zone.range + FlawFinder::kNearMiss;
  const Point way = shape == Shape::circle ? movedTo - zone.centre : Point{};
  ground.forEachTileIn(Box::around(zone.centre, reach), [&](int tile) {
    const Box& box = ground.tiles()[tile].box;
    const Point rearmost =
        Point{way.x > 0 ? box.min.x : box.max.x, way.y > 0 ? box.min.y : box.max.y} - zone.centre -
        0.5 * way;
    if (tiles_[tile] != Tile::sound || rearmost.x * way.x + rearmost.y * way.y > 0 ||
        length(shape, box.nearestTo(zone.centre) - zone.centre) > reach) {
      return;
    }
    tiles_[tile] = Tile::doubtful;
    doubtful_.push_back(tile);
  });
}

/// Takes in stations that fall a little short of `box` too, since they set the depth of its gaps.
void Inspector::gatherZones(const Cover& cover, const FixedZones& existing, const Box& box) {
  const Box near = box.grown(0.25 * shortestRange(problem_->site));
  zones_.clear();
  existing.appendNear(near, zones_);
  region_->fixed.appendNear(near, zones_);
  cover.memberIndex().forEachIn(near.grown(longestRange(problem_->site)), [&](int member, Point) {
    zones_.push_back(problem_->zoneOf(cover.members()[member].station));
  });
}

int Inspector::fixedStationsAt(Point point, const FixedZones& existing, double swell) const {
  const Shape shape = problem_->site.shape;
  return existing.countReaching(shape, point, swell) +
         region_->fixed.countReaching(shape, point, swell);
}

bool Inspector::inspect(const Piece& tile, Cover& cover) {
  gatherZones(cover, problem_->supply.existing, tile.box);
  if (const auto gap = finder_.deepestGap(tile, zones_)) {
    addGapWitness(*gap, 1, cover);
    return false;
  }
  if (!problem_->maxOverlap) return true;

  gatherZones(cover, problem_->allExisting, tile.box);
  const auto overlap = finder_.deepestOverlap(tile, zones_, *problem_->maxOverlap);
  if (!overlap) return true;
  const int fixed = fixedStationsAt(*overlap, problem_->allExisting, FlawFinder::kNearMiss);
  cover.addWitness({.point = *overlap,
                    .margin = -std::max(margin_, FlawFinder::kNearMiss),
                    .least = 0,
                    .most = *problem_->maxOverlap - fixed});
  return false;
}

void Inspector::addGapWitness(Point point, double weight, Cover& cover) {
  const int least = problem_->requirement.needAt(point) -
                    fixedStationsAt(point, problem_->supply.existing, kTolerance / 4);
  if (least <= 0) return;

  // The margin must leave the witness some legal position.
  double spare = -kTolerance / 4;
  const auto allow = [&](std::size_t type, Point position) {
    spare = std::max(spare, problem_->rangeOf(type) - kTolerance / 4 -
                                length(problem_->site.shape, position - point));
  };
  for (const std::size_t type : problem_->types) {
    if (margin_ == 0) break;
    if (const auto near = problem_->snappers[type].snap(point)) allow(type, *near);
    if (spare >= 2 * margin_) break;
    if (const auto nearest =
            problem_->supply.positions[type].nearest(point, problem_->rangeOf(type))) {
      allow(type, nearest->nearestTo(point));
    }
  }
  const double margin = spare > 0 ? std::min(margin_, spare / 2) : spare;
  cover.addWitness({.point = point, .margin = margin, .weight = weight, .least = least});
}

}  // namespace stationlayout::search
