#include "selection/most_cover.h"

#include <utility>

#include "run/parallel.h"
#include "selection/crossover.h"

namespace stationlayout::selection {
namespace {

/// At `balanced`: the work for each entry of the incidence, and at most.
constexpr double kWorkPerEntry = 1e5;
constexpr double kMostWork = 5e9;
/// The work of one annealing at `balanced`, as a share of all. Against a shortfall of 0.11%
/// ("Tuning" in docs/search.md), 0.1 gave 0.15%.
constexpr double kWorkPerAnnealing = 1.0 / 40;
/// The share of the work that fills the pool. 0.6 gave 0.12%.
constexpr double kWorkBeforeSplices = 0.25;
/// The annealing that mends the seam of a splice; its work is a share of a whole one's. With 90
/// stations in San Francisco this met the record. Without splices it fell 0.16% short, and with
/// work 0.25 and heat 0.3, 0.06%.
constexpr Course kMending{.work = 0.08, .heat = 0.12};
/// At `balanced`. Half as many fell 0.08% short.
constexpr double kPoolSize = 16;
/// Sets that have this share of their posts in common are alike. 1 gave 0.18%.
constexpr double kAlike = 0.8;

}  // namespace

MostCover::MostCover(const Incidence& incidence, const Tally& empty, std::span<const double> yields,
                     const Allowance& allowance)
    : reached_(incidence.reached),
      reachers_(incidence.reachers()),
      allowance_(allowance),
      tally_(empty),
      ranked_(firstIndices(yields.size())),
      random_(allowance.seed),
      breadth_(std::sqrt(allowance.scaled(1))),
      work_(allowance.scaled(std::min(kMostWork, kWorkPerEntry * incidence.entries()))) {
  std::ranges::stable_sort(ranked_, {}, [&](int post) { return -yields[post]; });
  for (int target = 0; target < std::ssize(reachers_); ++target)
    weights_.push_back(empty.weightOf(target));
  lanes_.reserve(kLanes);
  while (lanes_.size() < kLanes) lanes_.emplace_back(reached_, reachers_, weights_, ranked_);
}

MostCover::Rated MostCover::rated(std::vector<int> posts) {
  std::ranges::sort(posts);
  tally_.assign(posts);
  return {tally_.covered(), std::move(posts)};
}

/// A set takes the place of one that is much like it, so that the pool stays varied.
void MostCover::admit(Rated set, std::vector<Rated>& pool) const {
  const auto sharedWith = [&](const Rated& other) {
    std::vector<int> shared;
    std::ranges::set_intersection(set.posts, other.posts, std::back_inserter(shared));
    return shared.size();
  };
  auto rival = std::ranges::max_element(pool, {}, sharedWith);
  if (rival == pool.end() || sharedWith(*rival) < kAlike * set.posts.size()) {
    if (pool.size() < kPoolSize * breadth_) return pool.push_back(std::move(set));
    rival = std::ranges::min_element(pool, {}, &Rated::covered);
  }
  if (set.covered >= rival->covered) *rival = std::move(set);
}

std::vector<int> MostCover::improve(std::vector<int> start, Units enough) {
  Rated best = rated(std::move(start));
  const double longest = kWorkPerAnnealing * work_ / breadth_;
  const double spliceFrom = done_ + kWorkBeforeSplices * (work_ - done_);
  std::vector<Rated> pool;
  // An easy goal is met by a short annealing.
  for (double work = longest / 64; best.covered < enough && !best.posts.empty() && !isSpent();
       work = std::min(2 * work, longest)) {
    if (allowance_.watch.shouldStop()) break;
    const bool splices = done_ >= spliceFrom && pool.size() > 1;
    const Course course = splices ? Course{kMending.work * work, kMending.heat} : Course{work};
    std::vector<std::vector<int>> results(kLanes, best.posts);
    std::vector<std::vector<int>> parents(kLanes, best.posts);
    for (std::size_t lane = 0; splices && lane < kLanes; ++lane) {
      const std::size_t first = random_.below(pool.size());
      parents[lane] = pool[(first + 1 + random_.below(pool.size() - 1)) % pool.size()].posts;
      results[lane] =
          splice(reached_, reachers_, pool[first].posts, parents[lane], tally_, random_);
    }
    const std::uint64_t seed = random_.next();
    parallelFor(kLanes, [&](std::size_t lane) {
      results[lane] =
          lanes_[lane].run(results[lane], course, enough, Random(seed + lane), allowance_.watch);
    });
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      std::vector<int>& result = results[lane];
      if (splices) result = crossOver(reached_, result, parents[lane], tally_);
      admit(rated(result), pool);
      best = rated(crossOver(reached_, best.posts, result, tally_));
    }
    done_ += course.work;
    allowance_.watch.report(0.2 + 0.75 * std::min(1.0, done_ / work_), best.posts.size());
  }
  return best.posts;
}

}  // namespace stationlayout::selection
