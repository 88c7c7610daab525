// The exact shape of the ground that depends on one station, which witnesses only sample.
#pragma once

#include <span>
#include <vector>

#include "search/region.h"
#include "search/search_state.h"

namespace stationlayout::search {

/// The ground that only one member covers is bounded by its neighbours' arcs, which curve inwards.
/// So a disc that holds its corners holds all of it. The area's own outline is left to the
/// witnesses.
class CornerFinder {
 public:
  /// Requires a coverage that finds crossings. Keeps references to both arguments.
  CornerFinder(const Problem& problem, const Region& region)
      : problem_(&problem), region_(&region) {}

  /// Where the outlines of two other stations cross, on required ground that would lack a station
  /// without `member`, in its range or just beyond. None if it has very many neighbours. Valid
  /// until the next call.
  std::span<const Point> cornersOf(const SearchState& state, int member);

 private:
  void gatherNeighbours(const SearchState& state, int member, const Reach& widened);
  bool lacksStation(const Crossing& crossing) const;

  const Problem* problem_;
  const Region* region_;
  std::vector<Reach> neighbours_;
  std::vector<Crossing> crossings_;
  std::vector<Point> corners_;
};

}  // namespace stationlayout::search
