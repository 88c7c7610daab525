#include "incidence/reduction.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace stationlayout {
namespace {

/// Pairs of lists that one pass compares: about a second. What it leaves costs only time.
constexpr double kMostComparisons = 2e8;

/// Finds the lists that hold all of another.
class Supersets {
 public:
  /// `holders[item]` are the lists that have the item.
  Supersets(const Lists& lists, const Lists& holders) : lists_(lists), holders_(holders) {
    for (const std::vector<int>& list : lists)
      ends_.push_back(list.empty() ? std::pair(0, -1) : std::pair(list.front(), list.back()));
  }

  bool isSpent() const { return comparisons_ > kMostComparisons; }

  /// Calls `take` for each that `isDropped` leaves, until it returns false. Requires a list that is
  /// not empty.
  template <typename Take>
  void forEach(int index, const std::vector<bool>& isDropped, const Take& take) {
    const std::vector<int>& list = lists_[index];
    const int rarest = std::ranges::min(list, {}, [&](int item) { return holders_[item].size(); });
    for (const int other : holders_[rarest]) {
      ++comparisons_;
      if (ends_[other].first > list.front() || ends_[other].second < list.back()) continue;
      if (other == index || isDropped[other] || lists_[other].size() < list.size()) continue;
      // About what walking the two costs.
      comparisons_ += 10;
      if (std::ranges::includes(lists_[other], list) && !take(other)) return;
    }
  }

 private:
  const Lists& lists_;
  const Lists& holders_;
  std::vector<std::pair<int, int>> ends_;
  double comparisons_ = 0;
};

std::vector<int> shortestFirst(const Lists& lists) {
  std::vector<int> order(lists.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return lists[i].size(); });
  return order;
}

/// Drops each target that is reached whenever some other one is.
void dropImpliedTargets(Incidence& incidence, Watch& watch) {
  const Lists reachers = incidence.reachers();
  Supersets supersets(reachers, incidence.reached);
  std::vector<bool> isDropped(reachers.size());
  std::vector<int> dropped;
  for (const int target : shortestFirst(reachers)) {
    if (isDropped[target] || supersets.isSpent()) continue;
    watch.throwIfCancelled();
    supersets.forEach(target, isDropped, [&](int other) {
      isDropped[other] = true;
      dropped.push_back(other);
      return true;
    });
  }
  dropTargets(incidence, dropped);
}

/// Takes each post that is some target's only one.
void takeForced(Incidence& incidence, std::vector<int>& forced) {
  std::vector<bool> isTaken(incidence.reached.size());
  std::vector<int> covered;
  for (const std::vector<int>& posts : incidence.reachers()) {
    if (posts.size() != 1 || isTaken[posts.front()]) continue;
    isTaken[posts.front()] = true;
    forced.push_back(incidence.ids[posts.front()]);
    const std::vector<int>& targets = incidence.reached[posts.front()];
    covered.insert(covered.end(), targets.begin(), targets.end());
  }
  dropTargets(incidence, covered);
}

std::vector<Incidence> partsOf(const Incidence& whole) {
  const Lists reachers = whole.reachers();
  std::vector<bool> isPostSeen(whole.reached.size());
  std::vector<int> numbers(reachers.size(), -1);
  std::vector<Incidence> parts;
  for (int first = 0; first < std::ssize(reachers); ++first) {
    if (numbers[first] >= 0) continue;
    std::vector<int> targets{first};
    std::vector<int> posts;
    numbers[first] = 0;
    for (std::size_t next = 0; next < targets.size(); ++next) {
      for (const int post : reachers[targets[next]]) {
        if (isPostSeen[post]) continue;
        isPostSeen[post] = true;
        posts.push_back(post);
        for (const int target : whole.reached[post]) {
          if (std::exchange(numbers[target], 0) < 0) targets.push_back(target);
        }
      }
    }
    std::ranges::sort(targets);
    Incidence& part = parts.emplace_back();
    for (const int target : targets) {
      numbers[target] = static_cast<int>(part.weights.size());
      part.weights.push_back(whole.weights[target]);
    }
    for (const int post : posts) {
      part.ids.push_back(whole.ids[post]);
      for (int& target : part.reached.emplace_back(whole.reached[post])) target = numbers[target];
    }
  }
  return parts;
}

}  // namespace

void dropLesserPosts(Incidence& incidence, Watch& watch) {
  const Lists reachers = incidence.reachers();
  Supersets supersets(incidence.reached, reachers);
  std::vector<bool> isDropped(incidence.reached.size());
  for (const int post : shortestFirst(incidence.reached)) {
    isDropped[post] = incidence.reached[post].empty();
    if (isDropped[post] || supersets.isSpent()) continue;
    watch.throwIfCancelled();
    supersets.forEach(post, isDropped, [&](int) {
      isDropped[post] = true;
      return false;
    });
  }
  std::vector<int> kept;
  for (int post = 0; post < std::ssize(isDropped); ++post) {
    if (!isDropped[post]) kept.push_back(post);
  }
  incidence = withPosts(incidence, kept);
}

Kernel kernelOf(Incidence incidence, Watch& watch) {
  Kernel kernel;
  mergeTwins(incidence);
  for (double before = incidence.entries(); before > 0;) {
    dropImpliedTargets(incidence, watch);
    dropLesserPosts(incidence, watch);
    takeForced(incidence, kernel.forced);
    // A pass that gains little is followed by others that gain less.
    const double after = incidence.entries();
    if (after > 0.99 * std::exchange(before, after)) break;
  }
  kernel.parts = partsOf(incidence);
  return kernel;
}

}  // namespace stationlayout
