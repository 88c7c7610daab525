#include "selection/tally.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

namespace stationlayout::selection {

std::vector<Units> Scale::unitsOf(std::span<const double> weights) const {
  std::vector<Units> units;
  units.reserve(weights.size());
  for (const double weight : weights) units.push_back(std::max<Units>(1, down(weight)));
  return units;
}

Tally::Tally(const Lists& reached, std::span<const Units> weights)
    : reached_(&reached), losses_(reached.size()), members_(reached.size()) {
  for (const Units weight : weights) targets_.push_back({0, weight});
}

int Tally::cheapest() const {
  return std::ranges::min(members_.items(), {}, [&](int member) { return losses_[member]; });
}

void Tally::add(int post) {
  members_.insert(post);
  for (const int target : (*reached_)[post]) {
    auto& [mark, weight] = targets_[target];
    if (mark == 0) losses_[post] += weight;
    if (const auto only = onlyMemberAt(target)) losses_[*only] -= weight;
    mark += kOneMember + post;
  }
  covered_ += losses_[post];
}

void Tally::remove(int member) {
  members_.erase(member);
  covered_ -= std::exchange(losses_[member], 0);
  for (const int target : (*reached_)[member]) {
    targets_[target].mark -= kOneMember + member;
    if (const auto only = onlyMemberAt(target)) losses_[*only] += targets_[target].weight;
  }
}

void Tally::assign(std::span<const int> posts) {
  while (!members_.empty()) remove(members_.items().back());
  for (const int post : posts) add(post);
}

std::vector<int> firstIndices(std::size_t count) {
  std::vector<int> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void addGreedily(Tally& tally, std::span<const int> posts, const std::function<bool()>& wantsMore) {
  // A gain only falls, so one that is still the greatest when it is taken anew is the best.
  std::priority_queue<std::pair<Units, int>> queue;
  for (const int post : posts) queue.emplace(tally.gainOf(post), post);
  for (bool wanted = wantsMore(); wanted && !queue.empty();) {
    const auto [known, post] = queue.top();
    queue.pop();
    const Units gain = tally.gainOf(post);
    if (gain == 0) continue;
    if (gain < known) {
      queue.emplace(gain, post);
    } else {
      tally.add(post);
      wanted = wantsMore();
    }
  }
}

void dropSpare(Tally& tally, Units least) {
  while (!tally.members().empty()) {
    const int member = tally.cheapest();
    if (tally.covered() - tally.lossOf(member) < least) return;
    tally.remove(member);
  }
}

}  // namespace stationlayout::selection
