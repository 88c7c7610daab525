#include "selection/plain_plan.h"

#include <numeric>
#include <utility>

#include "bounds/linear_program.h"
#include "bounds/patch.h"
#include "bounds/relaxation.h"
#include "incidence/reduction.h"
#include "selection/least_cover.h"
#include "selection/most_cover.h"

namespace stationlayout::selection {
namespace {

/// From this share of the reachable weight up, a full cover is a good start.
constexpr double kNearlyAll = 0.98;
/// Shares closer than this differ by rounding only.
constexpr double kRounding = 1e-12;

class PlainPlan {
 public:
  /// Keeps references to both arguments. `Incidence::ids` must ascend.
  PlainPlan(const Catalogue& catalogue, const Allowance& allowance)
      : catalogue_(catalogue),
        incidence_(catalogue.incidence),
        allowance_(allowance),
        reachable_(incidence_.totalWeight()),
        scale_(reachable_),
        posts_(firstIndices(incidence_.reached.size())),
        empty_(incidence_.reached, scale_.unitsOf(incidence_.weights)) {}

  Layout coverAll() const {
    const LeastCover cover = leastCover(incidence_, allowance_);
    Layout layout = layoutOf(postsOf(cover));
    layout.lowerBound = cover.bound;
    return layout;
  }

  Layout withinBudget(int budget) const {
    auto [tally, most] =
        allowance_.effort == Effort::thorough ? searchTwiceWithin(budget) : searchWithin(budget);
    // A budget that is more than enough is not spent.
    dropSpare(tally, tally.covered());
    Layout layout = layoutOf(tally.members().items());
    layout.bestPossibleShare = std::min(1.0, (catalogue_.given + most) / catalogue_.total);
    return layout;
  }

  Layout reaching(double share) const {
    const double weight = (share - kRounding) * catalogue_.total - catalogue_.given;
    if (share >= 1 || weight >= reachable_ - kRounding * catalogue_.total) return coverAll();
    const Units least = scale_.up(weight);
    const bounds::Proof proof = bounds::leastCostOfWeight(bounds::programOf(incidence_), weight,
                                                          rounds(), allowance_.watch);
    const int bound = bounds::roundedUp(proof.bound);
    Tally tally = empty_;
    addGreedily(tally, posts_, [&] { return tally.covered() < least; });
    dropSpare(tally, least);
    if (weight >= kNearlyAll * reachable_) {
      Tally full = fullCover(bound);
      dropSpare(full, least);
      if (full.members().items().size() < tally.members().items().size()) tally = full;
    }
    MostCover search(incidence_, empty_, proof.yields, allowance_);
    std::vector<int> best = tally.members().items();
    while (std::ssize(best) > bound) {
      tally.remove(tally.cheapest());
      tally.assign(search.improve(tally.members().items(), least));
      if (tally.covered() < least) break;
      dropSpare(tally, least);
      best = tally.members().items();
    }
    Layout layout = layoutOf(best);
    layout.lowerBound = bound;
    return layout;
  }

 private:
  struct Found {
    Tally tally;
    /// No set of that many reaches more weight.
    double most;
  };

  Found searchWithin(int budget) const {
    const bounds::Proof proof =
        bounds::mostWeightFor(bounds::programOf(incidence_), budget, rounds(), allowance_.watch);
    const double most = std::min(reachable_, roundedDown(proof.bound * (1 + kRounding)));
    Tally tally = empty_;
    addGreedily(tally, posts_, [&] { return std::ssize(tally.members().items()) < budget; });
    if (most >= kNearlyAll * reachable_) {
      Tally full = fullCover(budget);
      while (std::ssize(full.members().items()) > budget) full.remove(full.cheapest());
      if (full.covered() >= tally.covered()) tally = full;
    }
    MostCover search(incidence_, empty_, proof.yields, allowance_);
    const std::vector<int> posts = search.improve(tally.members().items(), unitsMeeting(most));
    tally = empty_;
    tally.assign(posts);
    return {std::move(tally), most};
  }

  /// Long annealings tend to end alike, and a short one may find a narrow optimum that they pass
  /// by. So this starts with all that `balanced` does, and is never worse.
  Found searchTwiceWithin(int budget) const {
    Watch silent = allowance_.watch.withoutReports();
    const Allowance balanced{Effort::balanced, allowance_.seed, silent};
    const PlainPlan lighter(catalogue_, balanced);
    Found first = lighter.searchWithin(budget);
    if (first.tally.covered() >= unitsMeeting(first.most)) return first;
    Found second = searchWithin(budget);
    if (first.tally.covered() > second.tally.covered()) second.tally = std::move(first.tally);
    return second;
  }

  Units unitsMeeting(double bound) const { return scale_.down(bound * (1 - 1e-9)); }

  int rounds() const { return bounds::roundsFor(incidence_, allowance_.effort); }

  /// Whole weights add up to a whole number.
  double roundedDown(double weight) const {
    const auto isWhole = [](double value) { return value == std::floor(value); };
    return std::ranges::all_of(incidence_.weights, isWhole) ? std::floor(weight) : weight;
  }

  std::vector<int> postsOf(const LeastCover& cover) const {
    std::vector<int> posts;
    posts.reserve(cover.ids.size());
    for (const int id : cover.ids)
      posts.push_back(std::ranges::lower_bound(incidence_.ids, id) - incidence_.ids.begin());
    return posts;
  }

  /// The search gives up where `wanted` is shown to be too few. A quick cover is the start then.
  Tally fullCover(int wanted) const {
    Watch silent = allowance_.watch.withoutReports();
    LeastCover cover = leastCover(incidence_, {allowance_.effort, allowance_.seed, silent}, wanted);
    if (cover.bound > wanted)
      cover = leastCover(incidence_, {Effort::fast, allowance_.seed, silent});
    Tally tally = empty_;
    tally.assign(postsOf(cover));
    return tally;
  }

  /// Its shares are those of the chosen posts, best first, and then of others.
  Layout layoutOf(std::span<const int> posts) const {
    Layout layout;
    for (const int post : posts)
      layout.stations.push_back(catalogue_.stations[incidence_.ids[post]]);
    Tally tally = empty_;
    const auto note = [&] {
      const double share = (catalogue_.given + scale_.weightOf(tally.covered())) / catalogue_.total;
      const auto count = static_cast<int>(tally.members().items().size());
      if (std::ssize(layout.shares) == count)
        layout.shares.push_back({count, std::min(share, 1.0)});
      return true;
    };
    addGreedily(tally, posts, note);
    addGreedily(tally, posts_, note);
    return layout;
  }

  const Catalogue& catalogue_;
  const Incidence& incidence_;
  const Allowance& allowance_;
  double reachable_;
  Scale scale_;
  std::vector<int> posts_;
  Tally empty_;
};

}  // namespace

Layout choosePlainly(Catalogue catalogue, const Options& options, Watch& watch) {
  dropLesserPosts(catalogue.incidence, watch);
  mergeTwins(catalogue.incidence);
  watch.report(0.1);
  const Allowance allowance{options.effort, options.seed, watch};
  const PlainPlan plan(catalogue, allowance);
  if (options.maxStations) return plan.withinBudget(*options.maxStations);
  Layout layout = plan.reaching(options.targetShare.value_or(1));
  if (!options.targetShare) layout.shares.clear();
  return layout;
}

}  // namespace stationlayout::selection
