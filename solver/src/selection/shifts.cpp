#include "selection/shifts.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace stationlayout::selection {
namespace {

constexpr std::size_t kShiftsPerPost = 24;
/// So many of a post's targets are asked which other posts they have.
constexpr std::size_t kAskedTargets = 32;
/// About 80 MB. Past it, all is forgotten.
constexpr std::size_t kMostStored = 20'000'000;

}  // namespace

Shifts::Shifts(const Lists& reached, const Lists& reachers)
    : reached_(&reached), reachers_(&reachers), known_(reached.size()), shared_(reached.size()) {}

/// Those that reach most of a sample of the post's targets.
std::vector<int> Shifts::likelyNeighbours(int post) {
  const std::vector<int>& targets = (*reached_)[post];
  std::vector<int> others;
  for (std::size_t i = 0; i < targets.size(); i += 1 + targets.size() / kAskedTargets) {
    for (const int other : (*reachers_)[targets[i]]) {
      if (other != post && shared_[other]++ == 0) others.push_back(other);
    }
    work_ += 2 * (*reachers_)[targets[i]].size();
  }
  const auto end = others.begin() + std::min(others.size(), 2 * kShiftsPerPost);
  std::ranges::partial_sort(others, end, {},
                            [&](int other) { return std::pair(-shared_[other], other); });
  for (const int other : others) shared_[other] = 0;
  return {others.begin(), end};
}

void Shifts::find(int post) {
  if (stored_ > kMostStored) {
    for (Known& known : known_) known = {};
    stored_ = 0;
  }
  struct Difference {
    int post;
    std::vector<int> won;
    std::vector<int> lost;
  };
  const std::vector<int>& own = (*reached_)[post];
  std::vector<Difference> differences;
  for (const int other : likelyNeighbours(post)) {
    Difference& difference = differences.emplace_back(other);
    std::ranges::set_difference((*reached_)[other], own, std::back_inserter(difference.won));
    std::ranges::set_difference(own, (*reached_)[other], std::back_inserter(difference.lost));
    work_ += 4 * (own.size() + (*reached_)[other].size());
  }
  std::ranges::stable_sort(differences, {}, [](const Difference& d) { return d.lost.size(); });
  differences.resize(std::min(differences.size(), kShiftsPerPost));

  Known& known = known_[post];
  for (const auto& [other, won, lost] : differences) {
    known.targets.insert(known.targets.end(), won.begin(), won.end());
    known.targets.insert(known.targets.end(), lost.begin(), lost.end());
  }
  std::span<const int> rest = known.targets;
  for (const auto& [other, won, lost] : differences) {
    known.shifts.push_back({other, rest.first(won.size()), rest.subspan(won.size(), lost.size())});
    rest = rest.subspan(won.size() + lost.size());
  }
  known.isFound = true;
  stored_ += known.targets.size();
}

}  // namespace stationlayout::selection
