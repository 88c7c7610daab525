#include "search/witness_search.h"

namespace stationlayout::search {
namespace {

/// Against a new witness's weight of 1. Faster growth breaks up good patterns.
constexpr double kWeightPerStep = 0.5;
/// Witnesses are the search's memory: with fewer, it runs faster and finds worse layouts.
constexpr std::size_t kWitnessesPerStation = 200;
constexpr std::size_t kStepsPerStationBetweenFades = 100;
constexpr double kLeastWeight = 0.3;

}  // namespace

WitnessSearch::WitnessSearch(const Problem& problem, const Region& region,
                             std::span<const Station> start, double margin, std::uint64_t seed)
    : problem_(&problem),
      cover_(problem, region.bounds),
      inspector_(problem, region, margin),
      moves_(problem, region),
      random_(seed) {
  for (const Station& station : start) cover_.add(station);
  budget_ = cover_.cost();
  inspector_.seed(cover_);
  if (inspector_.approves(cover_)) recordAndCut();
}

void WitnessSearch::run(std::int64_t steps, double enough, Watch& watch) {
  constexpr std::int64_t kStepsPerPoll = 256;
  for (const std::int64_t end = step_ + steps; step_ < end && bestCost_ > enough; ++step_) {
    if (step_ % kStepsPerPoll == 0 && watch.shouldStop() && best_) return;
    if (!cover_.violated().empty()) {
      step();
    } else if (inspector_.approves(cover_)) {
      recordAndCut();
    }
    if (best_ && cover_.members().empty() && budget_ < problem_->leastCost()) return;
  }
}

void WitnessSearch::step() {
  Terms terms{.slack = budget_ - cover_.cost(), .spare = cover_.cheapest(lastMoved_)};
  // With one type, to add a station and drop another is to move it, which is tried anyway.
  if (terms.spare && problem_->types.size() > 1) {
    const Member& spare = cover_.members()[*terms.spare];
    terms.mayOverspend = true;
    // The spare sets the price of cost. Now and then a far higher one forces a change of type.
    const double luck = random_.share();
    terms.price =
        (0.5 + 3 * luck * luck * luck) * spare.loss / problem_->costOf(spare.station.type);
  }

  const int pivot = cover_.violated()[random_.below(cover_.violated().size())];
  if (const std::optional<Move> move = moves_.best(cover_, pivot, terms, random_)) {
    lastMoved_ = move->member.value_or(std::ssize(cover_.members()));
    if (move->member) {
      cover_.move(*move->member, move->to);
    } else {
      cover_.add(move->to);
    }
    keepToBudget();
  }
  cover_.raiseViolatedWeights(kWeightPerStep);

  const std::size_t stations = cover_.members().size() + 1;
  const std::size_t most = kWitnessesPerStation * stations;
  if (++stepsSinceFade_ >= kStepsPerStationBetweenFades * stations ||
      cover_.witnesses().size() > most * 3 / 2) {
    cover_.fade(kLeastWeight, most);
    stepsSinceFade_ = 0;
  }
}

void WitnessSearch::recordAndCut() {
  // Costs that differ only by rounding are equal.
  constexpr double kLeastSaving = 1e-6;
  best_ = cover_.stations();
  bestCost_ = cover_.cost();
  bestStep_ = step_;
  budget_ = bestCost_ - kLeastSaving * problem_->leastCost();
  keepToBudget();
}

void WitnessSearch::keepToBudget() {
  while (cover_.cost() > budget_ && !cover_.members().empty()) {
    const int dropped = cover_.cheapest(lastMoved_).value_or(0);
    cover_.remove(dropped);
    if (lastMoved_ == std::ssize(cover_.members())) lastMoved_ = dropped;
  }
}

}  // namespace stationlayout::search
