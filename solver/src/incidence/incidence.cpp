#include "incidence/incidence.h"

#include <cstdint>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "run/random.h"

namespace stationlayout {
namespace {

/// Target i gets the number `numbers[i]`, or goes if that is negative. They must ascend.
void renumber(Incidence& incidence, std::span<const int> numbers) {
  for (std::vector<int>& targets : incidence.reached) {
    for (int& target : targets) target = numbers[target];
    std::erase(targets, -1);
    targets.shrink_to_fit();
  }
  std::vector<double> weights;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] >= 0) weights.push_back(incidence.weights[i]);
  }
  incidence.weights = std::move(weights);
}

}  // namespace

Lists Incidence::reachers() const {
  Lists posts(weights.size());
  for (int post = 0; post < std::ssize(reached); ++post) {
    for (const int target : reached[post]) posts[target].push_back(post);
  }
  return posts;
}

double Incidence::entries() const {
  double count = 0;
  for (const std::vector<int>& targets : reached) count += targets.size();
  return count;
}

double Incidence::totalWeight() const {
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

Incidence incidenceOf(Lists reached, std::vector<double> weights) {
  std::vector<int> ids(reached.size());
  std::iota(ids.begin(), ids.end(), 0);
  return {std::move(reached), std::move(ids), std::move(weights)};
}

Incidence withPosts(const Incidence& whole, std::span<const int> posts) {
  Incidence part{.weights = whole.weights};
  for (const int post : posts) {
    part.reached.push_back(whole.reached[post]);
    part.ids.push_back(whole.ids[post]);
  }
  return part;
}

void dropTargets(Incidence& incidence, std::span<const int> targets) {
  std::vector<int> numbers(incidence.weights.size());
  for (const int target : targets) numbers[target] = -1;
  int next = 0;
  for (int& number : numbers) number = number < 0 ? -1 : next++;
  renumber(incidence, numbers);
}

void mergeTwins(Incidence& incidence) {
  // Two of a million different sets share such a sum once in 30 million runs.
  std::vector<std::uint64_t> sums(incidence.weights.size());
  Random random(1);
  for (const std::vector<int>& targets : incidence.reached) {
    const std::uint64_t mark = random.next();
    for (const int target : targets) sums[target] += mark;
  }
  std::unordered_map<std::uint64_t, int> firstWith;
  std::vector<int> dropped;
  for (int target = 0; target < std::ssize(sums); ++target) {
    const auto [first, isNew] = firstWith.try_emplace(sums[target], target);
    if (!isNew) incidence.weights[first->second] += incidence.weights[target];
    if (!isNew || sums[target] == 0) dropped.push_back(target);
  }
  dropTargets(incidence, dropped);
}

}  // namespace stationlayout
