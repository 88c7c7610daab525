#include "search/inspector.h"

namespace stationlayout::search {

Inspector::Inspector(const Problem& problem, const Region& region, double margin)
    : problem_(&problem),
      region_(&region),
      margin_(problem.snappers.empty() ? 0 : margin * shortestRange(problem.site)),
      finder_(problem.model, problem.need()),
      tiles_(problem.model.area.tiles().size(), Tile::foreign),
      doubtful_(region.tiles) {
  for (const int tile : region.tiles) tiles_[tile] = Tile::doubtful;
}

void Inspector::seed(SearchState& state) {
  // Against 249.75 stations ("Tuning" in docs/search.md), 2 gave 250.25.
  constexpr double kSeedWeight = 0.5;
  constexpr std::size_t kSeedPoints = 16;
  const TiledArea& area = problem_->model.area;
  for (const int index : region_->tiles) {
    const Piece& tile = area.tiles()[index];
    if (!tile.points.empty()) {
      const std::size_t stride = (tile.points.size() + kSeedPoints - 1) / kSeedPoints;
      for (std::size_t i = 0; i < tile.points.size(); i += stride)
        addGapWitness(tile.points[i], kSeedWeight, 0, state);
      continue;
    }
    area.split(tile, Cut::halving(tile.box), {}, [&](const Piece& half) {
      area.split(half, Cut::halving(half.box), {}, [&](const Piece& quarter) {
        addGapWitness(quarter.inner(), kSeedWeight, margin_, state);
      });
    });
  }
}

bool Inspector::approves(SearchState& state) {
  markChanges(state);
  std::erase_if(doubtful_, [&](int tile) {
    if (!inspect(problem_->model.area.tiles()[tile], state)) return false;
    tiles_[tile] = Tile::sound;
    return true;
  });
  return doubtful_.empty();
}

void Inspector::markChanges(const SearchState& state) {
  const std::vector<Member>& members = state.members();
  for (std::size_t i = 0; i < std::max(seen_.size(), members.size()); ++i) {
    if (i < seen_.size() && i < members.size() && seen_[i] == members[i].station) continue;
    if (i < seen_.size()) {
      const bool moved = i < members.size() && members[i].station.type == seen_[i].type;
      markTilesOf(problem_->reachOf(seen_[i]),
                  moved ? members[i].station.position : seen_[i].position);
    }
    if (i < members.size() && problem_->maxOverlap) {
      markTilesOf(problem_->reachOf(members[i].station), members[i].station.position);
    }
  }
  seen_ = state.stations();
}

/// Marks the tiles of which `reach` may lose some when it moves. If it stays, marks all its tiles.
void Inspector::markTilesOf(const Reach& reach, Point movedTo) {
  const TiledArea& area = problem_->model.area;
  const Coverage& coverage = problem_->coverage();
  const Reach widened{reach.centre, reach.range + FlawFinder::kNearMiss};
  area.forEachTileIn(widened.bounds(), [&](int tile) {
    const Box& box = area.tiles()[tile].box;
    if (tiles_[tile] != Tile::sound || !coverage.mayMeet(widened, box)) return;
    if (movedTo != reach.centre && !coverage.mayLose(reach.centre, movedTo, box)) return;
    tiles_[tile] = Tile::doubtful;
    doubtful_.push_back(tile);
  });
}

/// Takes in stations that fall a little short of `box` too, since they set the depth of its gaps.
void Inspector::gatherReaches(const SearchState& state, const FixedStations& existing,
                              const Box& box) {
  const Box near = box.grown(0.25 * shortestRange(problem_->site));
  reaches_.clear();
  existing.appendNear(near, reaches_);
  region_->fixed.appendNear(near, reaches_);
  state.memberIndex().forEachIn(near.grown(longestRange(problem_->site)), [&](int member, Point) {
    reaches_.push_back(problem_->reachOf(state.members()[member].station));
  });
}

int Inspector::fixedStationsAt(Point point, const FixedStations& existing, double extra) const {
  const Coverage& coverage = problem_->coverage();
  return existing.countReaching(coverage, point, extra) +
         region_->fixed.countReaching(coverage, point, extra);
}

bool Inspector::inspect(const Piece& tile, SearchState& state) {
  gatherReaches(state, problem_->model.existing, tile.box);
  if (const auto gap = finder_.deepestGap(tile, reaches_)) {
    // A point has no gap beside it, and so needs no margin.
    addGapWitness(*gap, 1, tile.points.empty() ? margin_ : 0, state);
    return false;
  }
  if (!problem_->maxOverlap) return true;

  gatherReaches(state, problem_->allExisting, tile.box);
  const auto overlap = finder_.deepestOverlap(tile, reaches_, *problem_->maxOverlap);
  if (!overlap) return true;
  const int fixed = fixedStationsAt(*overlap, problem_->allExisting, FlawFinder::kNearMiss);
  state.addWitness({.point = *overlap,
                    .margin = -std::max(margin_, FlawFinder::kNearMiss),
                    .least = 0,
                    .most = *problem_->maxOverlap - fixed});
  return false;
}

void Inspector::addGapWitness(Point point, double weight, double wantedMargin, SearchState& state) {
  const int least =
      problem_->need().at(point) - fixedStationsAt(point, problem_->model.existing, kTolerance / 4);
  if (least <= 0) return;

  // The margin must leave the witness some legal position.
  double spare = -kTolerance / 4;
  const auto allow = [&](std::size_t type, Point position) {
    const Reach reach{position, problem_->rangeOf(type) - kTolerance / 4};
    spare = std::max(spare, -problem_->coverage().shortfall(reach, {point, point}));
  };
  for (const std::size_t type : problem_->types()) {
    if (wantedMargin == 0) break;
    if (const auto near = problem_->snappers[type].snap(point)) allow(type, *near);
    if (spare >= 2 * wantedMargin) break;
    if (const auto nearest =
            problem_->model.positions[type].nearest(point, problem_->rangeOf(type))) {
      allow(type, nearest->nearestTo(point));
    }
  }
  const double margin = spare > 0 ? std::min(wantedMargin, spare / 2) : spare;
  state.addWitness({.point = point, .margin = margin, .weight = weight, .least = least});
}

}  // namespace stationlayout::search
