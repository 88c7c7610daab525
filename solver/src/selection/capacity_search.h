// Local search among posts with a capacity. A move swaps one post for another, and is judged by the
// maximum flow.
#pragma once

#include "selection/allowance.h"
#include "selection/service.h"

namespace stationlayout::selection {

class CapacitySearch {
 public:
  /// Keeps references to `offers` and `watch`.
  CapacitySearch(const Offers& offers, std::uint64_t seed, Watch& watch);

  const Service& service() const { return service_; }
  void assign(std::span<const int> posts) { service_.assign(posts); }
  /// Counted in entries visited.
  double work() const { return work_ + service_.flow().work(); }

  /// Adds the posts that serve most for their cost, until `enough` is served, the budget is spent
  /// or none serves more.
  void extend(Units enough, double budget);
  /// Removes each member without which `least` is still served.
  void dropSpare(Units least);
  /// Removes members that do little, until the rest cost at most `budget`.
  void dropDownTo(double budget);

  /// Ends with the set that served most, as soon as one serves `enough`.
  void anneal(Units enough, double budget, double work);
  /// For a goal that leaves no target out. Those that stay uncovered gain weight, as witnesses do.
  /// It ends as soon as `enough` is served, or else with any set.
  void serveAll(Units enough, double budget, double work);

 private:
  struct Move {
    int post = 0;
    std::optional<int> leaving;
  };

  Units unservedAt(int post) const;
  std::optional<int> postToRelieve();
  std::optional<Move> propose(double budget);
  int idleMember();
  bool tryMove(const Move& move, double overloadPrice, double mayLose);

  const Offers* offers_;
  Watch* watch_;
  Service service_;
  Random random_;
  double work_ = 0;
};

}  // namespace stationlayout::selection
