#include "search/race.h"

#include "run/parallel.h"

namespace stationlayout::search {
namespace {

constexpr std::size_t kFinalists = 2;
/// Steps between two meetings of the lanes. Against 249.75 stations ("Tuning" in docs/search.md),
/// 1000 gave 250.
constexpr double kStepsPerRound = 8000;

/// A small site gets the steps of twice its stations: it is quick to search, and one station is a
/// large share of its count.
std::size_t countedStations(std::size_t stations) {
  return std::max(stations, std::clamp<std::size_t>(2 * stations, 10, 200));
}

}  // namespace

Race::Race(const Problem& problem, const std::vector<std::vector<Station>>& starts,
           const Work& work)
    : region_(Region::whole(problem)), random_(work.seed) {
  for (std::size_t lane = 0; lane < std::max(starts.size(), kFinalists); ++lane) {
    lanes_.emplace_back(problem, region_, starts[lane % starts.size()], work.margin,
                        random_.next());
  }
}

void Race::runHeat(const Work& work, double enough) {
  runRounds(work, enough, false);
  lanes_.erase(lanes_.begin() + std::max(kFinalists, lanes_.size() / 2), lanes_.end());
}

void Race::runFinal(const Work& work, double enough) { runRounds(work, enough, true); }

void Race::runRounds(const Work& work, double enough, bool follow) {
  const double steps = work.stepsPerStation * countedStations(best().size()) / lanes_.size();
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
