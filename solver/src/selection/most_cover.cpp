#include "selection/most_cover.h"

#include <utility>

#include "run/parallel.h"

namespace stationlayout::selection {
namespace {

/// At `balanced`: the work for each entry of the incidence, and at most.
constexpr double kWorkPerEntry = 1e5;
constexpr double kMostWork = 5e9;
/// The work of one annealing, as a share of that of `balanced`.
constexpr double kWorkPerAnnealing = 1.0 / 40;
/// The first and the last temperature, as shares of the weight that a member reaches on average.
constexpr double kHottest = 0.03;
constexpr double kColdest = 0.002;
/// How many results the favourites are taken from, and how often one of them is tried.
constexpr std::size_t kRemembered = 12;
constexpr double kFavouriteShare = 0.5;
/// What a trial costs beside its entries.
constexpr double kWorkPerTrial = 30;

}  // namespace

MostCover::MostCover(const Incidence& incidence, const Tally& empty, std::span<const double> yields,
                     const Allowance& allowance)
    : incidence_(incidence),
      allowance_(allowance),
      lanes_(kLanes, empty),
      ranked_(firstIndices(yields.size())),
      random_(allowance.seed),
      work_(allowance.scaled(std::min(kMostWork, kWorkPerEntry * incidence.entries()))) {
  std::ranges::stable_sort(ranked_, {}, [&](int post) { return -yields[post]; });
}

std::vector<int> MostCover::improve(std::vector<int> start, Units enough) {
  std::vector<int> best = std::move(start);
  lanes_.front().assign(best);
  Units most = lanes_.front().covered();
  const double longest = kWorkPerAnnealing * work_ / std::min(1.0, allowance_.scaled(1)) /
                         std::max(1.0, std::sqrt(allowance_.scaled(1)));
  // An easy goal is met by a short annealing.
  for (double work = longest / 64; most < enough && !best.empty() && !isSpent();
       work = std::min(2 * work, longest)) {
    if (allowance_.watch.shouldStop()) break;
    std::vector<std::vector<int>> results(kLanes);
    const std::uint64_t seed = random_.next();
    parallelFor(kLanes, [&](std::size_t lane) {
      lanes_[lane].assign(best);
      results[lane] = anneal(lanes_[lane], work, enough, Random(seed + lane));
      lanes_[lane].assign(results[lane]);
    });
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      favourites_.insert(favourites_.end(), results[lane].begin(), results[lane].end());
      if (lanes_[lane].covered() <= most) continue;
      most = lanes_[lane].covered();
      best = results[lane];
    }
    const std::size_t kept = std::min(favourites_.size(), kRemembered * best.size());
    favourites_.erase(favourites_.begin(), favourites_.end() - kept);
    done_ += work;
    allowance_.watch.report(0.2 + 0.75 * std::min(1.0, done_ / work_), best.size());
  }
  return best;
}

/// Returns the best set of the cooler half, which need not be as good as the one it began with.
std::vector<int> MostCover::anneal(Tally& tally, double work, Units enough, Random random) const {
  constexpr int kStages = 64;
  const IndexedSet& members = tally.members();
  const double usual = static_cast<double>(tally.covered()) / members.items().size();
  std::vector<int> best = members.items();
  Units most = 0;
  int cheap = members.draw(random);
  for (int stage = 1; stage <= kStages && !allowance_.watch.shouldStop(); ++stage) {
    const double left = 1 - 1.0 * stage / kStages;
    const double temperature = stage == kStages ? 0 : usual * (kColdest + kHottest * left * left);
    for (double done = 0; done < work / kStages; done += kWorkPerTrial) {
      const double draw = random.share();
      const int post = !favourites_.empty() && random.share() < kFavouriteShare
                           ? favourites_[random.below(favourites_.size())]
                           : ranked_[static_cast<std::size_t>(draw * draw * draw * ranked_.size())];
      if (members.contains(post)) continue;
      const int other = members.draw(random);
      if (tally.lossOf(other) < tally.lossOf(cheap)) cheap = other;
      // The post takes the place of a member that it overlaps, or else of one that does little.
      const std::vector<int>& targets = incidence_.reached[post];
      const int leaving = tally.onlyMemberAt(targets[random.below(targets.size())]).value_or(cheap);
      done += targets.size();
      if (tally.gainOf(post, leaving) < -temperature * random.exponential()) continue;
      tally.remove(leaving);
      tally.add(post);
      done += 8 * targets.size();
      if (leaving == cheap) cheap = post;
      if (tally.covered() >= enough) return members.items();
      if (2 * stage > kStages && tally.covered() > most) {
        most = tally.covered();
        best = members.items();
      }
    }
  }
  return best;
}

}  // namespace stationlayout::selection
