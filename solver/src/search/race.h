// Searches a whole site from several starts at once.
#pragma once

#include <cstddef>
#include <vector>

#include "search/region.h"
#include "search/witness_search.h"
#include "search/work.h"

namespace stationlayout::search {

/// Each start has a lane. Lanes run side by side in rounds of a fixed number of steps, and are
/// compared only between rounds, so the outcome does not depend on the threads.
class Race {
 public:
  /// Requires at least one start, all of them valid.
  Race(const Problem& problem, const std::vector<std::vector<Station>>& starts, const Work& work);
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;

  /// Runs all the lanes.
  void runOpening(const Work& work) { runRounds(work, 0, false); }
  /// Runs all the lanes, then keeps the better half, or two.
  void runHeat(const Work& work, double enough);
  /// Runs all the lanes. After each round, one that has fallen behind restarts from the leader.
  void runFinal(const Work& work, double enough);

  std::size_t lanes() const { return lanes_.size(); }
  const std::vector<Station>& best() const { return *lanes_.front().best(); }

 private:
  void runRounds(const Work& work, double enough, bool follow);
  void followLeader();
  std::size_t hopefulLanes() const;
  bool hasStalled() const;

  Region region_;
  /// The leader first.
  std::vector<WitnessSearch> lanes_;
  Random random_;
  /// Of each lane.
  double steps_ = 0;
};

}  // namespace stationlayout::search
