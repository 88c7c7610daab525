#include "search/race.h"

#include "run/parallel.h"

namespace stationlayout::search {
namespace {

constexpr std::size_t kFinalists = 2;
/// Steps between two meetings of the lanes. Against 249.75 stations ("Tuning" in docs/search.md),
/// 1000 gave 250.
constexpr double kStepsPerRound = 8000;
/// A lane that is dearer than the leader by this factor after two rounds does not catch up.
constexpr double kHopeless = 1.02;
/// A race has stalled after so many steps without a gain, for each pair of stations: a larger site
/// has more stations to try to drop, and each attempt is longer.
constexpr double kPatiencePerPair = 1;
constexpr std::size_t kLeastPatientStations = 100;
/// Past this many steps of a lane for each station, gains are too rare to wait for.
constexpr double kMostThriftySteps = 1200;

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
  for (int round = 0; round < rounds && !(work.isThrifty && hasStalled()); ++round) {
    steps_ += steps / rounds;
    parallelFor(work.isThrifty ? hopefulLanes() : lanes_.size(), [&](std::size_t lane) {
      lanes_[lane].run(static_cast<std::int64_t>(steps / rounds), enough, *work.watch);
    });
    std::ranges::stable_sort(lanes_, {}, &WitnessSearch::standing);
    work.report((round + 1.0) / rounds, best().size());
    if (lanes_.front().bestCost() <= enough || work.watch->shouldStop()) return;
    if (follow) followLeader();
  }
}

void Race::followLeader() {
  for (WitnessSearch& lane : lanes_) {
    if (lane.bestCost() == lanes_.front().bestCost()) continue;
    lane = lanes_.front();
    lane.reseed(random_.next());
  }
}

std::size_t Race::hopefulLanes() const {
  const auto isHopeful = [&](const WitnessSearch& lane) {
    return lane.bestCost() <= kHopeless * lanes_.front().bestCost();
  };
  if (steps_ < 2 * kStepsPerRound) return lanes_.size();
  return std::max<std::size_t>(kFinalists, std::ranges::count_if(lanes_, isHopeful));
}

/// A search that has gained late gets as long again.
bool Race::hasStalled() const {
  const double stations = std::max(best().size(), kLeastPatientStations);
  const auto lastGain = static_cast<double>(lanes_.front().standing().second);
  return steps_ > std::min(2 * lastGain + kPatiencePerPair * stations * stations,
                           kMostThriftySteps * countedStations(best().size()));
}

}  // namespace stationlayout::search
