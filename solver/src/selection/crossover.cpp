#include "selection/crossover.h"

#include <map>
#include <unordered_map>
#include <utility>

namespace stationlayout::selection {
namespace {

struct Group {
  std::vector<int> ofFirst;
  std::vector<int> ofSecond;
};

/// `first` and `second` must ascend, and `tally` hold what they have in common.
std::vector<Group> groupsOf(const Lists& reached, std::span<const int> first,
                            std::span<const int> second, const Tally& tally) {
  std::vector<int> differing;
  std::ranges::set_symmetric_difference(first, second, std::back_inserter(differing));
  std::vector<int> parents = firstIndices(differing.size());
  const auto rootOf = [&](int index) {
    while (parents[index] != index) index = parents[index] = parents[parents[index]];
    return index;
  };
  std::unordered_map<int, int> firstAt;
  for (int i = 0; i < std::ssize(differing); ++i) {
    for (const int target : reached[differing[i]]) {
      if (!tally.isCovered(target))
        parents[rootOf(firstAt.try_emplace(target, i).first->second)] = rootOf(i);
    }
  }
  std::vector<Group> groups(differing.size());
  for (int i = 0; i < std::ssize(differing); ++i) {
    Group& group = groups[rootOf(i)];
    (std::ranges::binary_search(first, differing[i]) ? group.ofFirst : group.ofSecond)
        .push_back(differing[i]);
  }
  std::erase_if(groups,
                [](const Group& group) { return group.ofFirst.empty() && group.ofSecond.empty(); });
  return groups;
}

Units coveredWith(std::span<const int> posts, Tally& tally) {
  for (const int post : posts) tally.add(post);
  const Units covered = tally.covered();
  for (const int post : posts) tally.remove(post);
  return covered;
}

/// For each target, when a walk outwards from `post` comes to it. Those it never does come last.
std::vector<int> walkFrom(int post, const Lists& reached, const Lists& reachers, Random& random) {
  const int never = static_cast<int>(reachers.size());
  std::vector<int> turns(reachers.size(), never);
  std::vector<int> queue;
  const auto visit = [&](int from) {
    for (const int target : reached[from]) {
      if (turns[target] != never) continue;
      turns[target] = static_cast<int>(queue.size());
      queue.push_back(target);
    }
  };
  visit(post);
  // Visits lengthen the queue.
  std::size_t next = 0;
  while (next < queue.size()) {
    const std::vector<int>& posts = reachers[queue[next++]];
    visit(posts[random.below(posts.size())]);
  }
  return turns;
}

void sortOutwards(std::vector<int>& posts, const Lists& reached, std::span<const int> turns) {
  std::vector<std::pair<double, int>> keyed;
  for (const int post : posts) {
    double sum = 0;
    for (const int target : reached[post]) sum += turns[target];
    keyed.emplace_back(sum / std::max<std::size_t>(1, reached[post].size()), post);
  }
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, posts.begin(), &std::pair<double, int>::second);
}

}  // namespace

std::vector<int> splice(const Lists& reached, const Lists& reachers, std::vector<int> first,
                        std::vector<int> second, Tally& tally, Random& random) {
  constexpr int kCuts = 4;
  const std::vector<int> turns =
      walkFrom(first[random.below(first.size())], reached, reachers, random);
  sortOutwards(first, reached, turns);
  sortOutwards(second, reached, turns);
  std::vector<int> best = second;
  Units most = -1;
  for (int draw = 0; draw < kCuts; ++draw) {
    const auto cut = static_cast<std::ptrdiff_t>(first.size() * (0.1 + 0.5 * random.share()));
    std::vector<int> mixed(first.begin(), first.begin() + cut);
    for (auto post = second.rbegin(); mixed.size() < second.size(); ++post) {
      if (std::find(mixed.begin(), mixed.begin() + cut, *post) == mixed.begin() + cut)
        mixed.push_back(*post);
    }
    tally.assign(mixed);
    if (tally.covered() <= most) continue;
    most = tally.covered();
    best = std::move(mixed);
  }
  return best;
}

std::vector<int> crossOver(const Lists& reached, std::vector<int> first, std::vector<int> second,
                           Tally& tally) {
  std::ranges::sort(first);
  std::ranges::sort(second);
  std::vector<int> mixed;
  std::ranges::set_intersection(first, second, std::back_inserter(mixed));
  tally.assign(mixed);
  const std::vector<Group> groups = groupsOf(reached, first, second, tally);

  // For each change in the count, the greatest gain, and whether the latest group is the second's.
  using Choices = std::map<std::ptrdiff_t, std::pair<Units, bool>>;
  const auto changeOf = [](const Group& group) {
    return std::ssize(group.ofSecond) - std::ssize(group.ofFirst);
  };
  std::vector<Choices> best{{{0, {0, false}}}};
  for (const Group& group : groups) {
    const Units gain = coveredWith(group.ofSecond, tally) - coveredWith(group.ofFirst, tally);
    Choices next;
    for (const auto& [change, choice] : best.back()) next[change] = {choice.first, false};
    for (const auto& [change, choice] : best.back()) {
      const std::pair taken(choice.first + gain, true);
      auto& known = next.try_emplace(change + changeOf(group), taken).first->second;
      known = std::max(known, taken);
    }
    best.push_back(std::move(next));
  }
  std::ptrdiff_t change = 0;
  for (std::size_t i = groups.size(); i-- > 0;) {
    const bool isSecond = best[i + 1].at(change).second;
    std::ranges::copy(isSecond ? groups[i].ofSecond : groups[i].ofFirst, std::back_inserter(mixed));
    if (isSecond) change -= changeOf(groups[i]);
  }
  return mixed;
}

}  // namespace stationlayout::selection
