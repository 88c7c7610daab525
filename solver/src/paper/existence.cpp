#include "paper/existence.h"

namespace stationlayout::paper {
namespace {

Length shorterSide(const Rect& rect) { return std::min(sizeOf(rect.x), sizeOf(rect.y)); }

/// `legalIn(window)` lists the rectangles of legal positions that meet a window.
template <typename LegalIn>
std::optional<Spot> searchTiles(const Rect& area, Length range, const LegalIn& legalIn,
                                std::span<const Rect> covered, Watch& watch) {
  const Tiling tiles(area, range);
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    watch.throwIfCancelled();
    const Rect tile = tiles[i];
    // A tile is one range wide, so any position in it reaches all of it.
    if (!legalIn(tile).empty()) continue;
    Remainder unreached(tile);
    for (const Rect& square : covered) unreached.subtract(square);
    for (const Rect& legal : legalIn(tile.grown(range))) {
      if (unreached.empty()) break;
      watch.throwIfCancelled();
      unreached.subtract(legal.grown(range));
    }
    if (!unreached.empty()) return std::ranges::max(unreached.pieces(), {}, shorterSide).centre();
  }
  return {};
}

}  // namespace

std::optional<Spot> findUnreachable(const LegalRows& ground, Length range,
                                    std::span<const Rect> covered, Watch& watch) {
  const auto legalIn = [&](const Rect& window) { return ground.meeting(window); };
  return searchTiles(ground.area, range, legalIn, covered, watch);
}

std::optional<Spot> findUnreachable(const DiscreteProblem& problem, std::span<const Rect> covered,
                                    Watch& watch) {
  const auto legalIn = [&](const Rect& window) {
    std::vector<Rect> points;
    for (const std::size_t position : problem.positionsIn(window)) {
      points.push_back(Rect::around(problem.positions()[position], 0));
    }
    return points;
  };
  return searchTiles(problem.area(), problem.range(), legalIn, covered, watch);
}

}  // namespace stationlayout::paper
