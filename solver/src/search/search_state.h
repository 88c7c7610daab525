// The search's incremental state: stations, witnesses, and which reaches which.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "geometry/buckets.h"
#include "search/problem.h"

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
  /// The sum of their indices. With a count of 1, that is the index of the one member.
  int memberSum = 0;
  /// Its place in `SearchState::violated`, or -1.
  int slot = -1;

  /// The share of the weight that a station earns which still leaves the witness short.
  double partCredit = 1;

  /// What it is worth that one more station reaches it, when `others` do.
  double worthAfter(int others) const {
    if (others < least) return others + 1 == least ? weight : partCredit * weight;
    return others < most ? 0 : -weight;
  }
};

/// A station that the search may move, and the witnesses that it reaches.
struct Member {
  Station station;
  std::vector<int> witnesses;
  /// The weight lost if it left.
  double loss = 0;
};

class SearchState {
 public:
  SearchState(const Problem& problem, const Box& bounds);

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
    return coverage_->holds({station.position, problem_->rangeOf(station.type) - witness.margin},
                            witness.point);
  }
  double lossPerCost(int member) const {
    return members_[member].loss / problem_->costOf(members_[member].station.type);
  }
  /// The member that loses the least for its cost, other than `spared`.
  std::optional<int> cheapest(std::optional<int> spared = {}) const;

  void add(const Station& station);
  void move(int member, const Station& to);
  /// The last member takes its index.
  void remove(int member);
  /// Replaces all members. The witnesses and their weights stay.
  void assign(std::span<const Station> stations);

  void addWitness(Witness witness);
  void raiseViolatedWeights(double by);
  /// Witnesses that lack a station stop asking for a margin.
  void waiveMissedMargins();
  /// Halves all weights, and drops the satisfied witnesses that then weigh less than `floor`, or
  /// more of the lightest where over `most` would be left.
  void decayWeights(double floor, std::size_t most);

  /// Recomputes every count and list. Slow: for tests.
  bool isConsistent() const;

 private:
  void attach(int member);
  void detach(int member);
  void join(int member, int witness);
  void leave(int member, int witness);
  void addToLosses(const Witness& witness, double loss, int except);
  void updateViolated(int witness);

  const Problem* problem_;
  const Coverage* coverage_;
  double longestRange_;
  double leastMargin_ = 0;
  double greatestMargin_ = 0;
  std::vector<Member> members_;
  std::vector<int> membersOfType_;
  std::vector<Witness> witnesses_;
  std::vector<int> violated_;
  double satisfiedWeight_ = 0;
  Buckets memberIndex_;
  Buckets witnessIndex_;
  std::vector<int> changed_;
};

}  // namespace stationlayout::search
