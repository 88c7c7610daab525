#include "search/partial_cover.h"

#include <map>

#include "search/annealer.h"

namespace stationlayout::search {
namespace {

/// Steps in which the neighbours close in on the ground of a dropped station. Against 174.25
/// stations for a share ("Tuning" in docs/search.md), 0 gave 175.5.
constexpr std::int64_t kStepsAfterDrop = 30;
/// A smaller layout gets the steps of this many stations.
constexpr std::size_t kFewestCounted = 30;
constexpr double kRounding = 1e-9;

/// Takes stations from a layout that covers all it can, and notes the share at each count.
class Descent {
 public:
  Descent(const Problem& problem, std::span<const Station> start, const Work& work)
      : problem_(problem),
        work_(work),
        watch_(*work.watch),
        region_(Region::whole(problem)),
        annealer_(problem, region_, sampleDemand(problem, watch_), work.seed) {
    annealer_.restore(start);
    while (annealer_.addBest()) watch_.throwIfCancelled();
    note();
  }

  std::vector<Station> withinBudget(std::size_t budget) {
    while (annealer_.size() > budget) drop();
    annealer_.anneal(steps(1), problem_.leastCost() * (budget + 0.5), watch_);
    // A budget that is more than enough is not spent.
    const double share = annealer_.share();
    return dropWhile([&] { return annealer_.share() >= share - kRounding; });
  }

  std::vector<Station> reaching(double target, double enough) {
    // Against 174.25 stations for a share, 2 gave 175.25.
    constexpr int kRounds = 8;
    std::vector<Station> best = annealer_.stations();
    const double goal = std::min(target + shareError(problem_.site), measure()) - kRounding / 1000;
    const auto keepIfBetter = [&] {
      double share = measure();
      while (share < goal && annealer_.cost() < problem_.costOf(best) && annealer_.addBest()) {
        if (annealer_.share() - sampleBias_ >= goal - kRounding) share = measure();
      }
      if (share >= goal && annealer_.cost() < problem_.costOf(best)) best = annealer_.stations();
    };
    for (int round = 0; round <= kRounds && !best.empty(); ++round) {
      annealer_.restore(
          dropWhile([&] { return annealer_.share() - sampleBias_ >= goal - kRounding; }));
      keepIfBetter();
      work_.report(1.0 * round / kRounds, best.size());
      if (round == kRounds || problem_.costOf(best) <= enough || watch_.shouldStop()) break;
      const double budget = problem_.costOf(best) - 1e-6 * problem_.leastCost();
      while (annealer_.size() > 0 && annealer_.cost() > budget) annealer_.dropCheapest();
      annealer_.anneal(steps(1.0 / kRounds), budget, watch_);
      note();
      keepIfBetter();
    }
    return best;
  }

  /// Ends the descent.
  std::vector<ShareAtCount> sharesAround(std::span<const Station> chosen) {
    annealer_.restore(chosen);
    const double achieved = measure();
    while (annealer_.size() > 0) {
      watch_.throwIfCancelled();
      annealer_.dropCheapest();
      note();
    }
    shares_[chosen.size()] = achieved;
    std::vector<ShareAtCount> curve;
    double most = 0;
    for (const auto& [count, share] : shares_) {
      most = std::max(most, count <= chosen.size() ? std::min(share, achieved) : share);
      curve.push_back({static_cast<int>(count), std::min(most, 1.0)});
    }
    return curve;
  }

 private:
  std::int64_t steps(double part) const {
    return static_cast<std::int64_t>(part * work_.stepsPerStation *
                                     std::max(annealer_.size(), kFewestCounted));
  }

  void note() {
    double& share = shares_[annealer_.size()];
    share = std::max(share, annealer_.share());
  }

  void drop() {
    annealer_.dropCheapest();
    if (!watch_.shouldStop()) annealer_.climb(kStepsAfterDrop, annealer_.cost());
    note();
  }

  /// Returns the last layout of which `holds` was true, or the present one.
  template <typename Test>
  std::vector<Station> dropWhile(const Test& holds) {
    std::vector<Station> last = annealer_.stations();
    while (annealer_.size() > 0 && holds()) {
      drop();
      if (holds()) last = annealer_.stations();
    }
    return last;
  }

  double measure() {
    const double share = coveredShare(problem_, annealer_.stations(), watch_);
    sampleBias_ = annealer_.share() - share;
    return share;
  }

  const Problem& problem_;
  Work work_;
  Watch& watch_;
  Region region_;
  Annealer annealer_;
  /// By how much the samples overstated the share when it was last measured.
  double sampleBias_ = 0;
  std::map<std::size_t, double> shares_;
};

}  // namespace

Layout coverPartly(const Problem& problem, std::span<const Station> start, const Options& options,
                   double enough, const Work& work) {
  Descent descent(problem, start, work);
  Layout layout;
  layout.stations = options.maxStations ? descent.withinBudget(*options.maxStations)
                                        : descent.reaching(*options.targetShare, enough);
  layout.shares = descent.sharesAround(layout.stations);
  return layout;
}

std::vector<ShareAtCount> sharesOfParts(const Problem& problem, std::span<const Station> stations,
                                        const Work& work) {
  return Descent(problem, stations, work).sharesAround(stations);
}

}  // namespace stationlayout::search
