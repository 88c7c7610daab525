// The greedy cover: again and again, the post that gains most for its cost.
#pragma once

#include <queue>

#include "sight/annealing.h"

namespace stationlayout::sight {

class Greedy {
 public:
  /// The terms have the posts' views.
  explicit Greedy(const Terms& terms);

  /// Goes on until the share is `goal`, there are `most` stations, or no post gains more than
  /// `leastGain`.
  void extend(double goal, std::size_t most, double leastGain, Watch& watch);

  const std::vector<Station>& stations() const { return stations_; }
  double share() const { return tally_.share(); }

 private:
  Terms terms_;
  Tally tally_;
  std::vector<Station> stations_;
  /// Each post's last known gain for its cost. Gains only fall, but under a redundancy.
  std::priority_queue<std::pair<double, std::size_t>> queue_;
};

}  // namespace stationlayout::sight
