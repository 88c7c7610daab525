#include "search/region.h"

#include <numeric>
#include <utility>

namespace stationlayout::search {
namespace {

Box boundsOfTiles(const TiledArea& area, const std::vector<int>& tiles) {
  Box bounds;
  for (const int tile : tiles) {
    bounds.include(area.tiles()[tile].box.min);
    bounds.include(area.tiles()[tile].box.max);
  }
  return bounds;
}

}  // namespace

Region Region::whole(const Problem& problem) {
  std::vector<int> tiles(problem.model.area.tiles().size());
  std::iota(tiles.begin(), tiles.end(), 0);
  return {problem, std::move(tiles), {}, problem.model.area.bounds().grown(kInfinity)};
}

Region::Region(const Problem& problem, std::vector<int> tiles, std::vector<Reach> fixed,
               const Box& room)
    : tiles(std::move(tiles)),
      bounds(boundsOfTiles(problem.model.area, this->tiles)),
      fixed(std::move(fixed), bounds, longestRange(problem.site)),
      room(room),
      separation(problem.model.separation()) {}

bool Region::admits(Point position) const {
  return room.contains(position) && !fixed.hasCentreWithin(separation, position);
}

}  // namespace stationlayout::search
