#include "selection/least_cover.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "run/parallel.h"
#include "selection/tally.h"

namespace stationlayout::selection {
namespace {

/// At `balanced`: the steps for each post of a cover, and the work of all parts together.
constexpr double kStepsPerMember = 4000;
constexpr double kMostWork = 4e9;
/// The lanes of a part meet this often. The first rounds are short, as most parts are easy.
constexpr int kRounds = 16;
/// A larger cover has this many of its members looked at, drawn at random.
constexpr std::size_t kMembersCompared = 200;

/// The witness search, on lists: it swaps one post at a time, and targets that stay uncovered gain
/// weight (after Gao and others, 2015).
class CoverSearch {
 public:
  /// `start` must be a cover. Keeps references to the first two arguments.
  CoverSearch(const Lists& reached, const Lists& reachers, std::span<const int> start,
              std::uint64_t seed)
      : reached_(&reached),
        reachers_(&reachers),
        tally_(reached, std::vector<Units>(reachers.size(), 1)),
        posts_(reached.size()),
        uncovered_(reachers.size()),
        best_(start.begin(), start.end()),
        random_(seed) {
    tally_.assign(start);
  }

  const std::vector<int>& best() const { return best_; }
  void reseed(std::uint64_t seed) { random_ = Random(seed); }

  /// Requires `enough` of 1 or more.
  void run(double steps, double work, int enough, Watch& watch) {
    constexpr std::int64_t kStepsPerPoll = 256;
    work_ = 0;
    for (std::int64_t done = 0; done < steps && work_ < work && std::ssize(best_) > enough;
         ++done) {
      if (done % kStepsPerPoll == 0 && watch.shouldStop()) return;
      step();
      if (uncovered_.empty()) best_ = tally_.members().items();
    }
  }

 private:
  struct Post {
    /// The weight of its uncovered targets.
    Units gain = 0;
    std::int64_t lastChange = 0;
    /// False from when it leaves until something changes near it.
    bool mayReturn = true;
  };

  void step() {
    ++step_;
    if (uncovered_.empty()) return remove(leastUseful());
    remove(leastUseful());
    lastAdded_ = bestFor(uncovered_.draw(random_));
    add(lastAdded_);
    for (const int target : uncovered_.items()) {
      tally_.setWeight(target, tally_.weightOf(target) + 1);
      credit(target, 1);
    }
  }

  int leastUseful() {
    const IndexedSet& members = tally_.members();
    const auto rank = [&](int member) {
      return std::tuple(member == lastAdded_, tally_.lossOf(member), posts_[member].lastChange);
    };
    work_ += std::min(members.items().size(), kMembersCompared);
    if (members.items().size() <= kMembersCompared)
      return std::ranges::min(members.items(), {}, rank);
    // A member that a move has just made spare is the one to take, and a draw would miss it.
    int least = members.draw(random_);
    for (std::size_t i = 0; i < kMembersCompared; ++i)
      least = std::ranges::min(least, members.draw(random_), {}, rank);
    for (const int member : relieved_) {
      if (members.contains(member)) least = std::ranges::min(least, member, {}, rank);
    }
    return least;
  }

  int bestFor(int target) const {
    return std::ranges::max((*reachers_)[target], {}, [&](int post) {
      return std::tuple(posts_[post].mayReturn, posts_[post].gain, -posts_[post].lastChange);
    });
  }

  void credit(int target, Units weight) {
    for (const int post : (*reachers_)[target]) {
      posts_[post].gain += weight;
      posts_[post].mayReturn |= step_ > posts_[post].lastChange;
    }
    work_ += (*reachers_)[target].size();
  }

  void add(int post) {
    relieved_.clear();
    for (const int target : (*reached_)[post]) {
      if (const auto only = tally_.onlyMemberAt(target)) relieved_.push_back(*only);
      if (tally_.isCovered(target)) continue;
      uncovered_.erase(target);
      credit(target, -tally_.weightOf(target));
    }
    tally_.add(post);
    posts_[post].lastChange = step_;
    work_ += 8 * (*reached_)[post].size();
  }

  void remove(int member) {
    tally_.remove(member);
    posts_[member].lastChange = step_;
    posts_[member].mayReturn = false;
    for (const int target : (*reached_)[member]) {
      if (tally_.isCovered(target)) continue;
      uncovered_.insert(target);
      credit(target, tally_.weightOf(target));
    }
  }

  const Lists* reached_;
  const Lists* reachers_;
  Tally tally_;
  std::vector<Post> posts_;
  IndexedSet uncovered_;
  std::vector<int> best_;
  /// The members that share a target with the last one added, and with no other.
  std::vector<int> relieved_;
  int lastAdded_ = -1;
  Random random_;
  std::int64_t step_ = 0;
  double work_ = 0;
};

std::vector<int> greedyCover(const Incidence& part) {
  Tally tally(part.reached, std::vector<Units>(part.weights.size(), 1));
  addGreedily(tally, firstIndices(part.reached.size()), [] { return true; });
  dropSpare(tally, tally.covered());
  return tally.members().items();
}

std::vector<int> improve(const Incidence& part, const std::vector<int>& start, int enough,
                         double work, const Allowance& allowance) {
  const Lists reachers = part.reachers();
  Random random(allowance.seed);
  std::vector<CoverSearch> lanes;
  lanes.reserve(kLanes);
  while (lanes.size() < kLanes) lanes.emplace_back(part.reached, reachers, start, random.next());
  const double steps = allowance.scaled(kStepsPerMember) * start.size();
  const auto size = [](const CoverSearch& lane) { return lane.best().size(); };
  for (int round = 0; round < kRounds && std::ssize(lanes.front().best()) > enough; ++round) {
    const double share = (2 * round + 1.0) / (kRounds * kRounds);
    parallelFor(kLanes, [&](std::size_t lane) {
      lanes[lane].run(share * steps, share * work, enough, allowance.watch);
    });
    std::ranges::stable_sort(lanes, {}, size);
    if (size(lanes.back()) == size(lanes.front())) continue;
    lanes.back() = lanes.front();
    lanes.back().reseed(random.next());
  }
  return lanes.front().best();
}

}  // namespace

LeastCover leastCover(Incidence incidence, const Allowance& allowance, std::optional<int> wanted) {
  const Kernel kernel = kernelOf(std::move(incidence), allowance.watch);
  const std::vector<Incidence>& parts = kernel.parts;
  std::vector<std::vector<int>> covers(parts.size());
  std::vector<int> least(parts.size());
  parallelFor(parts.size(), [&](std::size_t i) {
    covers[i] = greedyCover(parts[i]);
    least[i] = bounds::countOfCover(parts[i], allowance.effort, allowance.watch);
  });

  LeastCover cover{kernel.forced, static_cast<int>(kernel.forced.size())};
  auto count = std::ssize(kernel.forced);
  double entries = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    cover.bound += least[i];
    count += std::ssize(covers[i]);
    entries += parts[i].entries();
  }
  double done = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const int enough = std::max<int>(least[i], std::ssize(covers[i]) - count + wanted.value_or(0));
    const double share = parts[i].entries() / entries;
    if (std::ssize(covers[i]) > enough && cover.bound <= wanted.value_or(cover.bound)) {
      count -= std::ssize(covers[i]);
      covers[i] =
          improve(parts[i], covers[i], enough, share * allowance.scaled(kMostWork), allowance);
      count += std::ssize(covers[i]);
    }
    for (const int post : covers[i]) cover.ids.push_back(parts[i].ids[post]);
    if (!wanted) allowance.watch.report(0.2 + 0.75 * (done += share), count);
  }
  return cover;
}

}  // namespace stationlayout::selection
