// Turns a layout's true flaws into witnesses, looking only where stations have moved.
#pragma once

#include <cstdint>
#include <vector>

#include "model/flaw_finder.h"
#include "search/region.h"
#include "search/search_state.h"

namespace stationlayout::search {

class Inspector {
 public:
  /// A witness must be reached with `margin`, a share of the range, to spare. Without that, a move
  /// would only just reach the witness, and leave a new gap beside it.
  Inspector(const Problem& problem, const Region& region, double margin);

  /// Adds a few witnesses to each tile, so that the first losses mean something.
  void seed(SearchState& state);
  /// Adds a witness for each flaw of the region. Returns whether there was none.
  bool approves(SearchState& state);

 private:
  void markChanges(const SearchState& state);
  void markTilesOf(const Reach& reach, Point movedTo);
  void gatherReaches(const SearchState& state, const FixedStations& existing, const Box& box);
  int fixedStationsAt(Point point, const FixedStations& existing, double extra) const;
  bool inspect(const Piece& tile, SearchState& state);
  void addGapWitness(Point point, double weight, double wantedMargin, SearchState& state);

  const Problem* problem_;
  const Region* region_;
  double margin_;
  FlawFinder finder_;

  enum class Tile : std::uint8_t { foreign, sound, doubtful };
  std::vector<Tile> tiles_;
  std::vector<int> doubtful_;
  /// The members, as they stood when the sound tiles were found so.
  std::vector<Station> seen_;
  std::vector<Reach> reaches_;
};

}  // namespace stationlayout::search
