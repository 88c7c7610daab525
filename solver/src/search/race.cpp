#include "search/race.h"

#include "parallel.h"
#include "search/tune.h"

namespace stationlayout::search {
namespace {

constexpr std::size_t kFinalists = 2;
/// A handful of stations is no easier to perfect than this many.
constexpr std::size_t kFewestCounted = 20;
constexpr double kStepsPerRound = 8000;

}  // namespace

Race::Race(const Problem& problem, const std::vector<std::vector<Station>>& starts,
           std::uint64_t seed)
    : region_(Region::whole(problem)), random_(seed) {
  for (std::size_t lane = 0; lane < std::max(starts.size(), kFinalists); ++lane) {
    lanes_.emplace_back(problem, region_, starts[lane % starts.size()], random_.next());
  }
}

void Race::runHeat(const Work& work, double enough) {
  runRounds(work, enough, false);
  lanes_.erase(lanes_.begin() + std::max(kFinalists, lanes_.size() / 2), lanes_.end());
}

void Race::runFinal(const Work& work, double enough) {
  runRounds(work, enough, TUNE("FOLLOW", 1) > 0);
}

void Race::runRounds(const Work& work, double enough, bool follow) {
  const double steps =
      work.stepsPerStation * std::max(best().size(), kFewestCounted) / lanes_.size();
  const int rounds = std::max(1, ceilToCell(steps / kStepsPerRound));
  for (int round = 0; round < rounds; ++round) {
    parallelFor(lanes_.size(), [&](std::size_t lane) {
      lanes_[lane].run(static_cast<std::int64_t>(steps / rounds), enough, *work.watch);
    });
    std::ranges::stable_sort(lanes_, {}, &WitnessSearch::standing);
    work.report((round + 1.0) / rounds, best().size());
    if (lanes_.front().bestCost() <= enough || work.watch->shouldStop()) return;
    for (WitnessSearch& lane : lanes_) {
      if (!follow || lane.bestCost() == lanes_.front().bestCost()) continue;
      lane = lanes_.front();
      lane.reseed(random_.next());
    }
  }
}

}  // namespace stationlayout::search
