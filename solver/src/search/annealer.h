// Covers as much demand as a fixed cost allows. The moves are those of the witness search, but the
// witnesses are samples of the demand, and their weights stay as they are.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/flaw_finder.h"
#include "search/demand.h"
#include "search/move_finder.h"
#include "search/search_state.h"

namespace stationlayout::search {

/// Its layout is legal, separate and within the overlap cap at all times.
class Annealer {
 public:
  /// Keeps references to the first two arguments.
  Annealer(const Problem& problem, const Region& region, std::span<const Sample> samples,
           std::uint64_t seed);

  std::vector<Station> stations() const { return state_.stations(); }
  std::size_t size() const { return state_.members().size(); }
  double cost() const { return state_.cost(); }
  /// The covered share of the samples.
  double share() const { return given_ + state_.satisfiedWeight() - overlapWeight_; }

  void restore(std::span<const Station> stations) { state_.assign(stations); }
  void dropCheapest();
  /// Adds the best station that some samples suggest. Returns false if none gains anything.
  bool addBest();
  /// Ends with the best layout that it met, at a cost of at most `budget`.
  void anneal(std::int64_t steps, double budget, Watch& watch);
  /// The same, but takes no move that loses.
  void climb(std::int64_t steps, double budget);

 private:
  void step(double budget, double temperature);
  int pickPivot();
  bool tryMove(const Move& move, double leastGain);
  bool rejectsForOverlap(const Station& station);

  const Problem* problem_;
  SearchState state_;
  MoveFinder moves_;
  FlawFinder finder_;
  Random random_;
  /// The share that existing stations cover.
  double given_ = 0;
  /// The weight of the witnesses that mark overlaps, and are no demand.
  double overlapWeight_ = 0;
};

}  // namespace stationlayout::search
