// Turns a layout's true flaws into witnesses, looking only where stations have moved.
#pragma once

#include <cstdint>
#include <vector>

#include "search/cover.h"
#include "search/flaw_finder.h"
#include "search/region.h"

namespace stationlayout::search {

class Inspector {
 public:
  /// Witnesses ask for `margin`, a share of the range, more than the contract does. Without it,
  /// each one would be met by a hair and leave a new gap beside it.
  Inspector(const Problem& problem, const Region& region, double margin);

  /// Adds a few witnesses to each tile, so that the first losses mean something.
  void seed(Cover& cover);
  /// Adds a witness for each flaw of the region. Returns whether there was none.
  bool approves(Cover& cover);

 private:
  void markChanges(const Cover& cover);
  void markTilesOf(const Zone& zone, Point movedTo);
  void gatherZones(const Cover& cover, const FixedZones& existing, const Box& box);
  int fixedStationsAt(Point point, const FixedZones& existing, double swell) const;
  bool inspect(const Piece& tile, Cover& cover);
  void addGapWitness(Point point, double weight, Cover& cover);

  const Problem* problem_;
  const Region* region_;
  double margin_;
  FlawFinder finder_;

  enum class Tile : std::uint8_t { foreign, sound, doubtful };
  std::vector<Tile> tiles_;
  std::vector<int> doubtful_;
  /// The members, as they stood when the sound tiles were found so.
  std::vector<Station> seen_;
  std::vector<Zone> zones_;
};

}  // namespace stationlayout::search
