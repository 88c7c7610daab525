// Simulated annealing of a set of posts, for the most weight.
#pragma once

#include "run/watch.h"
#include "selection/shifts.h"
#include "selection/tally.h"

namespace stationlayout::selection {

struct Course {
  double work = 0;
  /// At 1 the start melts. Well below, it keeps its shape.
  double heat = 1;
};

/// Most moves shift a station to a neighbouring post, which changes few targets and is quick to
/// judge. Now and then one jumps to another part of the site.
class Annealing {
 public:
  /// `ranked` holds all posts, the most promising first. Keeps references to all arguments.
  Annealing(const Lists& reached, const Lists& reachers, std::span<const Units> weights,
            std::span<const int> ranked);

  /// Returns as many posts: the best set of the cooler half, which need not be as good as `start`.
  /// It ends as soon as one reaches `enough`.
  std::vector<int> run(std::span<const int> start, Course course, Units enough, Random random,
                       Watch& watch);

 private:
  void tryShift(int& member, double temperature, Random& random);
  void tryJump(double temperature, Random& random);
  int climbFrom(int post);
  Units gainAt(std::span<const int> targets);
  Units lossAt(std::span<const int> targets);
  void count(std::span<const int> targets, int change);
  double workDone() const { return work_ + shifts_.work(); }

  const Lists* reached_;
  std::span<const Units> weights_;
  std::span<const int> ranked_;
  Shifts shifts_;
  std::vector<int> members_;
  std::vector<bool> isMember_;
  /// For each target: how many members reach it, its weight if none does, and its weight if one
  /// does.
  std::vector<int> counts_;
  std::vector<Units> open_;
  std::vector<Units> sole_;
  Units covered_ = 0;
  double work_ = 0;
};

}  // namespace stationlayout::selection
