#include "search/search_state.h"

#include <utility>

namespace stationlayout::search {

SearchState::SearchState(const Problem& problem, const Box& bounds)
    : problem_(&problem),
      coverage_(&problem.coverage()),
      longestRange_(longestRange(problem.site)),
      membersOfType_(problem.site.types.size()),
      memberIndex_(bounds, 2 * longestRange_),
      witnessIndex_(bounds, std::max(shortestRange(problem.site), longestRange_ / 2) * 0.7) {}

std::vector<Station> SearchState::stations() const {
  std::vector<Station> stations;
  stations.reserve(members_.size());
  for (const Member& member : members_) stations.push_back(member.station);
  return stations;
}

double SearchState::cost() const {
  double cost = 0;
  for (const std::size_t type : problem_->types()) {
    cost += membersOfType_[type] * problem_->costOf(type);
  }
  return cost;
}

std::optional<int> SearchState::cheapest(std::optional<int> spared) const {
  std::optional<int> found;
  double least = kInfinity;
  for (int i = 0; i < std::ssize(members_); ++i) {
    const double cost = problem_->costOf(members_[i].station.type);
    if (members_[i].loss < least * cost && i != spared) {
      least = members_[i].loss / cost;
      found = i;
    }
  }
  return found;
}

void SearchState::add(const Station& station) {
  members_.push_back({station, {}});
  attach(static_cast<int>(members_.size()) - 1);
}

void SearchState::move(int member, const Station& to) {
  const Station from = members_[member].station;
  const double range = problem_->rangeOf(to.type);
  if (from.type != to.type || coverage_->metric().length(to.position - from.position) > range) {
    detach(member);
    members_[member].station = to;
    return attach(member);
  }

  changed_.clear();
  coverage_->appendChanged(witnessIndex_, from.position, to.position,
                           range - greatestMargin_ - kTolerance, range - leastMargin_ + kTolerance,
                           changed_);

  memberIndex_.erase(from.position, member);
  memberIndex_.insert(to.position, member);
  members_[member].station = to;
  std::vector<int>& list = members_[member].witnesses;
  for (const int i : changed_) {
    const bool reached = reaches(to, witnesses_[i]);
    if (reached == reaches(from, witnesses_[i])) continue;
    if (reached) {
      list.push_back(i);
      join(member, i);
    } else {
      *std::ranges::find(list, i) = list.back();
      list.pop_back();
      leave(member, i);
    }
  }
}

void SearchState::remove(int member) {
  detach(member);
  const int last = static_cast<int>(members_.size()) - 1;
  if (member != last) {
    memberIndex_.erase(members_[last].station.position, last);
    memberIndex_.insert(members_[last].station.position, member);
    for (const int i : members_[last].witnesses) witnesses_[i].memberSum += member - last;
    members_[member] = std::move(members_[last]);
  }
  members_.pop_back();
}

void SearchState::assign(std::span<const Station> stations) {
  while (!members_.empty()) remove(0);
  for (const Station& station : stations) add(station);
}

void SearchState::attach(int member) {
  const Station station = members_[member].station;
  ++membersOfType_[station.type];
  memberIndex_.insert(station.position, member);
  const double radius = problem_->rangeOf(station.type) - leastMargin_ + kTolerance;
  witnessIndex_.forEachIn(Box::around(station.position, radius), [&](int i, Point) {
    if (!reaches(station, witnesses_[i])) return;
    members_[member].witnesses.push_back(i);
    join(member, i);
  });
}

void SearchState::detach(int member) {
  --membersOfType_[members_[member].station.type];
  memberIndex_.erase(members_[member].station.position, member);
  for (const int i : members_[member].witnesses) leave(member, i);
  members_[member].witnesses.clear();
  members_[member].loss = 0;
}

void SearchState::join(int member, int index) {
  Witness& witness = witnesses_[index];
  const double worth = witness.worthAfter(witness.count);
  addToLosses(witness, worth - witness.worthAfter(witness.count - 1), member);
  members_[member].loss += worth;
  ++witness.count;
  witness.memberSum += member;
  updateViolated(index);
}

void SearchState::leave(int member, int index) {
  Witness& witness = witnesses_[index];
  --witness.count;
  witness.memberSum -= member;
  const double worth = witness.worthAfter(witness.count);
  members_[member].loss -= worth;
  addToLosses(witness, witness.worthAfter(witness.count - 1) - worth, member);
  updateViolated(index);
}

/// For each member that the witness counts, which `except` is not.
void SearchState::addToLosses(const Witness& witness, double loss, int except) {
  if (witness.count == 0 || loss == 0) return;
  if (witness.count == 1) {
    members_[witness.memberSum].loss += loss;
    return;
  }
  const Box near = Box::around(witness.point, longestRange_ - leastMargin_ + kTolerance);
  memberIndex_.forEachIn(near, [&](int member, Point) {
    if (member != except && reaches(members_[member].station, witness)) {
      members_[member].loss += loss;
    }
  });
}

void SearchState::updateViolated(int index) {
  Witness& witness = witnesses_[index];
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

void SearchState::addWitness(Witness witness) {
  const int index = static_cast<int>(witnesses_.size());
  leastMargin_ = std::min(leastMargin_, witness.margin);
  greatestMargin_ = std::max(greatestMargin_, witness.margin);
  witness.count = 0;
  witness.memberSum = 0;
  witness.slot = -1;
  const Box near = Box::around(witness.point, longestRange_ - leastMargin_ + kTolerance);
  memberIndex_.forEachIn(near, [&](int member, Point) {
    if (!reaches(members_[member].station, witness)) return;
    members_[member].witnesses.push_back(index);
    ++witness.count;
    witness.memberSum += member;
  });
  addToLosses(witness, witness.worthAfter(witness.count - 1), -1);
  witnesses_.push_back(witness);
  witnessIndex_.insert(witness.point, index);
  satisfiedWeight_ += witness.weight;
  updateViolated(index);
}

void SearchState::raiseViolatedWeights(double by) {
  for (const int i : violated_) {
    Witness& witness = witnesses_[i];
    const double before = witness.worthAfter(witness.count - 1);
    witness.weight += by;
    addToLosses(witness, witness.worthAfter(witness.count - 1) - before, -1);
  }
}

void SearchState::waiveMissedMargins() {
  for (const int index : std::vector(violated_)) {
    Witness& witness = witnesses_[index];
    if (witness.margin <= 0) continue;
    std::vector<int> near;
    memberIndex_.forEachIn(Box::around(witness.point, longestRange_ + kTolerance),
                           [&](int member, Point) { near.push_back(member); });
    for (const int member : near) detach(member);
    witness.margin = -kTolerance / 4;
    leastMargin_ = std::min(leastMargin_, witness.margin);
    for (const int member : near) attach(member);
  }
}

void SearchState::decayWeights(double floor, std::size_t most) {
  std::vector<Witness> kept = std::exchange(witnesses_, {});
  for (Witness& witness : kept) witness.weight /= 2;
  std::erase_if(kept, [&](const Witness& w) { return w.slot < 0 && w.weight < floor; });
  if (kept.size() > most) {
    std::ranges::stable_sort(kept, std::greater(),
                             [](const Witness& w) { return std::pair(w.slot >= 0, w.weight); });
    kept.resize(most);
  }
  // Neighbours on the ground become neighbours in memory.
  std::ranges::stable_sort(kept, {},
                           [&](const Witness& w) { return witnessIndex_.bucketOf(w.point); });

  violated_.clear();
  witnessIndex_.clear();
  satisfiedWeight_ = 0;
  for (Member& member : members_) {
    member.witnesses.clear();
    member.loss = 0;
  }
  for (const Witness& witness : kept) addWitness(witness);
}

bool SearchState::isConsistent() const {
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
  for (const Member& member : members_) {
    double loss = 0;
    for (const int i : member.witnesses) loss += witnesses_[i].worthAfter(witnesses_[i].count - 1);
    if (std::abs(loss - member.loss) > 1e-6 * (1 + std::abs(loss))) return false;
  }
  return violations == violated_.size();
}

}  // namespace stationlayout::search
