#include "search/cover.h"

#include <utility>

namespace stationlayout::search {

Cover::Cover(const Problem& problem, const Box& bounds)
    : problem_(&problem),
      square_(problem.site.shape == Shape::square),
      reach_(longestRange(problem.site)),
      membersOfType_(problem.site.types.size()),
      memberIndex_(bounds, 2 * reach_),
      witnessIndex_(bounds, reach_) {}

std::vector<Station> Cover::stations() const {
  std::vector<Station> stations;
  stations.reserve(members_.size());
  for (const Member& member : members_) stations.push_back(member.station);
  return stations;
}

double Cover::cost() const {
  double cost = 0;
  for (const std::size_t type : problem_->types) {
    cost += membersOfType_[type] * problem_->costOf(type);
  }
  return cost;
}

double Cover::lossOf(int member) const {
  double loss = 0;
  for (const int i : members_[member].witnesses) {
    loss += witnesses_[i].worthAfter(witnesses_[i].count - 1);
  }
  return loss;
}

std::optional<int> Cover::cheapest(std::int64_t step, Random& random) const {
  constexpr std::size_t kMostTried = 300;
  std::optional<int> found;
  double least = kInfinity;
  const std::size_t first = random.below(members_.size());
  for (std::size_t tried = 0; tried < std::min(members_.size(), kMostTried); ++tried) {
    const auto i = static_cast<int>((first + tried) % members_.size());
    if (members_[i].restsUntil > step) continue;
    const double loss = lossOf(i) / problem_->costOf(members_[i].station.type);
    if (loss < least) {
      least = loss;
      found = i;
    }
  }
  return found;
}

void Cover::add(const Station& station, std::int64_t restsUntil) {
  members_.push_back({station, {}, restsUntil});
  attach(static_cast<int>(members_.size()) - 1);
}

void Cover::move(int member, const Station& to, std::int64_t restsUntil) {
  detach(member);
  members_[member].station = to;
  members_[member].restsUntil = restsUntil;
  attach(member);
}

void Cover::remove(int member) {
  detach(member);
  const int last = static_cast<int>(members_.size()) - 1;
  if (member != last) {
    memberIndex_.erase(members_[last].station.position, last);
    memberIndex_.insert(members_[last].station.position, member);
    members_[member] = std::move(members_[last]);
  }
  members_.pop_back();
}

void Cover::attach(int member) {
  const Station station = members_[member].station;
  ++membersOfType_[station.type];
  memberIndex_.insert(station.position, member);
  const Box near = Box::around(station.position, problem_->rangeOf(station.type) - widest_);
  witnessIndex_.forEachIn(near.grown(kTolerance), [&](int i, Point) {
    if (!reaches(station, witnesses_[i])) return;
    members_[member].witnesses.push_back(i);
    recount(i, 1);
  });
}

void Cover::detach(int member) {
  --membersOfType_[members_[member].station.type];
  memberIndex_.erase(members_[member].station.position, member);
  for (const int i : members_[member].witnesses) recount(i, -1);
  members_[member].witnesses.clear();
}

void Cover::recount(int index, int change) {
  Witness& witness = witnesses_[index];
  witness.count += change;
  const bool violated = witness.count < witness.least || witness.count > witness.most;
  if (violated == (witness.slot >= 0)) return;
  if (violated) {
    witness.slot = static_cast<int>(violated_.size());
    violated_.push_back(index);
    satisfiedWeight_ -= witness.weight;
  } else {
    witnesses_[violated_.back()].slot = witness.slot;
    violated_[witness.slot] = violated_.back();
    violated_.pop_back();
    witness.slot = -1;
    satisfiedWeight_ += witness.weight;
  }
}

void Cover::addWitness(Witness witness) {
  const int index = static_cast<int>(witnesses_.size());
  widest_ = std::min(widest_, witness.margin);
  witness.count = 0;
  witness.slot = -1;
  memberIndex_.forEachIn(Box::around(witness.point, reach_ - widest_ + kTolerance),
                         [&](int member, Point) {
                           if (!reaches(members_[member].station, witness)) return;
                           members_[member].witnesses.push_back(index);
                           ++witness.count;
                         });
  witnesses_.push_back(witness);
  witnessIndex_.insert(witness.point, index);
  satisfiedWeight_ += witness.weight;
  recount(index, 0);
}

void Cover::raiseViolatedWeights() {
  for (const int i : violated_) witnesses_[i].weight += 1;
}

void Cover::fade(double factor, double floor) {
  std::vector<Witness> earlier = std::exchange(witnesses_, {});
  violated_.clear();
  witnessIndex_.clear();
  satisfiedWeight_ = 0;
  for (Member& member : members_) member.witnesses.clear();
  for (Witness& witness : earlier) {
    witness.weight *= factor;
    if (witness.slot >= 0 || witness.weight >= floor) addWitness(witness);
  }
}

bool Cover::isConsistent() const {
  std::size_t violations = 0;
  for (int i = 0; i < std::ssize(witnesses_); ++i) {
    const Witness& witness = witnesses_[i];
    int count = 0;
    for (const Member& member : members_) {
      const int expected = reaches(member.station, witness) ? 1 : 0;
      if (std::ranges::count(member.witnesses, i) != expected) return false;
      count += expected;
    }
    const bool violated = count < witness.least || count > witness.most;
    if (count != witness.count || violated != (witness.slot >= 0)) return false;
    if (violated && violated_[witness.slot] != i) return false;
    violations += violated ? 1 : 0;
  }
  return violations == violated_.size();
}

}  // namespace stationlayout::search
