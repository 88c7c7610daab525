// The search's incremental state: stations, witnesses, and which reaches which.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "grid/buckets.h"
#include "search/problem.h"
#include "search/random.h"

namespace stationlayout::search {

/// A point that a number of the movable stations must reach, or may not.
struct Witness {
  Point point;
  /// A station reaches the witness from within its range less this margin.
  double margin = 0;
  double weight = 1;
  int least = 1;
  int most = std::numeric_limits<int>::max();
  /// How many reach it.
  int count = 0;
  /// Its place in `Cover::violated`, or -1.
  int slot = -1;

  /// The share of the weight that a station earns which still leaves the witness short.
  double partCredit = 1;

  /// What it is worth that one more station reaches it, when `others` do.
  double worthAfter(int others) const {
    if (others < least) return others + 1 == least ? weight : partCredit * weight;
    return others < most ? 0 : -weight;
  }
};

struct Member {
  Station station;
  std::vector<int> witnesses;
  /// The step before which it may not move again.
  std::int64_t restsUntil = 0;
};

class Cover {
 public:
  Cover(const Problem& problem, const Box& bounds);

  const std::vector<Member>& members() const { return members_; }
  std::vector<Station> stations() const;
  double cost() const;
  const std::vector<Witness>& witnesses() const { return witnesses_; }
  /// The witnesses with too few stations or too many.
  const std::vector<int>& violated() const { return violated_; }
  /// The weight of the witnesses that have the stations they need.
  double satisfiedWeight() const { return satisfiedWeight_; }

  const Buckets& memberIndex() const { return memberIndex_; }
  const Buckets& witnessIndex() const { return witnessIndex_; }

  bool reaches(const Station& station, const Witness& witness) const {
    const Point offset = witness.point - station.position;
    const double range = problem_->rangeOf(station.type) - witness.margin;
    return square_ ? length(Shape::square, offset) <= range
                   : offset.x * offset.x + offset.y * offset.y <= range * range;
  }
  /// The weight lost if this member left.
  double lossOf(int member) const;
  /// The member that loses the least for its cost, of those that do not rest at `step`. In a large
  /// layout, the least of a random stretch of the members.
  std::optional<int> cheapest(std::int64_t step, Random& random) const;

  void add(const Station& station, std::int64_t restsUntil = 0);
  void move(int member, const Station& to, std::int64_t restsUntil = 0);
  /// The last member takes its index.
  void remove(int member);

  void addWitness(Witness witness);
  void raiseViolatedWeights();
  /// Scales all weights, and drops the satisfied witnesses that then weigh less than `floor`.
  void fade(double factor, double floor);

  /// Recomputes every count and list. Slow: for tests.
  bool isConsistent() const;

 private:
  void attach(int member);
  void detach(int member);
  void recount(int witness, int change);

  const Problem* problem_;
  bool square_;
  /// The longest range, and the most negative margin.
  double reach_;
  double widest_ = 0;
  std::vector<Member> members_;
  std::vector<int> membersOfType_;
  std::vector<Witness> witnesses_;
  std::vector<int> violated_;
  double satisfiedWeight_ = 0;
  Buckets memberIndex_;
  Buckets witnessIndex_;
};

}  // namespace stationlayout::search
