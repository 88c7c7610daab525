// Local search for a cheaper layout of one region.
//
// It drops a station from a valid layout, and then moves one station at a time to a witness that
// lacks one. Witnesses that stay violated gain weight, so the gap keeps moving until it comes to
// where stations overlap enough to close it. Once the inspector finds no flaw, the next station is
// dropped.
//
// Many moves destroy the regular pattern that made the layout good. So each attempt ends after a
// while, and the next starts from the best layout, less another station. The witnesses keep their
// weights.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "run/watch.h"
#include "search/inspector.h"
#include "search/move_finder.h"
#include "search/search_state.h"

namespace stationlayout::search {

class WitnessSearch {
 public:
  /// `start` must be legal and separate, but need not be valid. Keeps references to the first two.
  WitnessSearch(const Problem& problem, const Region& region, std::span<const Station> start,
                double margin, std::uint64_t seed);

  /// Ends early once a valid layout costs `enough` or less, or once the watch asks for the best.
  void run(std::int64_t steps, double enough, Watch& watch);

  /// The cheapest valid layout so far.
  const std::optional<std::vector<Station>>& best() const { return best_; }
  double bestCost() const { return bestCost_; }

  /// Ranks searches: the cheapest first, then the one that got there sooner.
  std::pair<double, std::int64_t> standing() const { return {bestCost_, bestStep_}; }

  /// Makes a copy take other steps than its original.
  void reseed(std::uint64_t seed) { random_ = Random(seed); }
  /// Before the first valid layout: lets the search spend more.
  void raiseBudget(double cost) { budget_ += cost; }

  const SearchState& state() const { return state_; }

 private:
  void step();
  void recordAndDrop();
  void keepToBudget();
  void beginAttempt(unsigned number);
  void returnToBest();

  const Problem* problem_;
  SearchState state_;
  Inspector inspector_;
  MoveFinder moves_;
  Random random_;

  std::optional<std::vector<Station>> best_;
  double bestCost_ = kInfinity;
  std::int64_t bestStep_ = 0;
  double budget_;
  std::int64_t step_ = 0;
  /// Counted from 1 since the best layout was found.
  unsigned attempt_ = 1;
  std::int64_t attemptEnd_ = 0;
  std::size_t stepsSinceDecay_ = 0;
  /// This member is neither dropped nor used as the spare in the next step, which would undo its
  /// move.
  std::optional<int> lastMoved_;
};

}  // namespace stationlayout::search
