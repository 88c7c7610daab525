#include "search/witness_search.h"

#include <bit>

namespace stationlayout::search {
namespace {

/// Against a new witness's weight of 1. Faster growth breaks up good patterns.
constexpr double kWeightPerStep = 1;
/// Enough to choose between moves that the witnesses find equal. More freezes the layout.
constexpr double kCornerWorth = 0.5;
/// Witnesses are the search's memory: with fewer, it runs faster and finds worse layouts.
constexpr std::size_t kWitnessesPerStation = 200;
constexpr std::size_t kStepsPerStationBetweenDecays = 100;
constexpr double kLeastWeight = 0.3;
/// The length of the shortest attempt.
constexpr std::int64_t kStepsPerStationInAttempt = 15;
/// An attempt drops the least useful of this many stations, drawn at random.
constexpr int kDraws = 20;

}  // namespace

WitnessSearch::WitnessSearch(const Problem& problem, const Region& region,
                             std::span<const Station> start, double margin, std::uint64_t seed)
    : problem_(&problem),
      state_(problem, region.bounds),
      inspector_(problem, region, margin),
      moves_(problem, region),
      random_(seed) {
  state_.assign(start);
  budget_ = state_.cost();
  inspector_.seed(state_);
  if (inspector_.approves(state_)) recordAndDrop();
}

void WitnessSearch::run(std::int64_t steps, double enough, Watch& watch) {
  constexpr std::int64_t kStepsPerPoll = 256;
  for (const std::int64_t end = step_ + steps; step_ < end && bestCost_ > enough; ++step_) {
    if (step_ % kStepsPerPoll == 0 && watch.shouldStop() && best_) return;
    if (!state_.violated().empty()) {
      step();
    } else if (inspector_.approves(state_)) {
      recordAndDrop();
    }
    if (best_ && state_.members().empty() && budget_ < problem_->leastCost()) return;
    if (best_ && step_ >= attemptEnd_ && !state_.violated().empty()) returnToBest();
  }
}

void WitnessSearch::step() {
  MoveRules rules{.slack = budget_ - state_.cost(), .spare = state_.cheapest(lastMoved_)};
  // Among candidates, corners doubled the time and saved no station.
  if (problem_->coverage().traits().findsCrossings && !problem_->site.candidates) {
    rules.cornerWorth = kCornerWorth;
  }
  // With one type, to add a station and drop another is to move it, which is tried anyway.
  if (rules.spare && problem_->types().size() > 1) {
    rules.mayOverspend = true;
    // The spare sets the price of cost. Now and then a far higher one forces a change of type.
    const double luck = random_.share();
    rules.price = (0.5 + 3 * luck * luck * luck) * state_.lossPerCost(*rules.spare);
  }

  const int pivot = state_.violated()[random_.below(state_.violated().size())];
  if (const std::optional<Move> move = moves_.best(state_, pivot, rules, random_)) {
    lastMoved_ = move->member.value_or(std::ssize(state_.members()));
    if (move->member) {
      state_.move(*move->member, move->to);
    } else {
      state_.add(move->to);
    }
    keepToBudget();
  }
  state_.raiseViolatedWeights(kWeightPerStep);

  const std::size_t stations = state_.members().size() + 1;
  const std::size_t most = kWitnessesPerStation * stations;
  if (++stepsSinceDecay_ >= kStepsPerStationBetweenDecays * stations ||
      state_.witnesses().size() > most * 3 / 2) {
    state_.decayWeights(kLeastWeight, most);
    stepsSinceDecay_ = 0;
  }
}

void WitnessSearch::recordAndDrop() {
  // Costs that differ only by rounding are equal.
  constexpr double kLeastSaving = 1e-6;
  best_ = state_.stations();
  bestCost_ = state_.cost();
  bestStep_ = step_;
  budget_ = bestCost_ - kLeastSaving * problem_->leastCost();
  keepToBudget();
  beginAttempt(1);
}

/// Lengths go 1, 2, 1, 4, 1, 2, 1, 8, so each gets the same share of the steps: open ground wants
/// short attempts, and ground with few legal positions long ones (after Luby and others, 1993).
void WitnessSearch::beginAttempt(unsigned number) {
  attempt_ = number;
  attemptEnd_ =
      step_ + ((kStepsPerStationInAttempt * std::ssize(*best_)) << std::countr_zero(number));
}

void WitnessSearch::returnToBest() {
  state_.assign(*best_);
  // Where legal ground is scarce, no layout may be able to keep a margin that this one misses.
  state_.waiveMissedMargins();
  const auto anyMember = [&] { return static_cast<int>(random_.below(best_->size())); };
  int dropped = anyMember();
  for (int draw = 1; draw < kDraws; ++draw) {
    const int other = anyMember();
    if (state_.lossPerCost(other) < state_.lossPerCost(dropped)) dropped = other;
  }
  state_.remove(dropped);
  lastMoved_.reset();
  beginAttempt(attempt_ + 1);
}

void WitnessSearch::keepToBudget() {
  while (state_.cost() > budget_ && !state_.members().empty()) {
    const int dropped = state_.cheapest(lastMoved_).value_or(0);
    state_.remove(dropped);
    if (lastMoved_ == std::ssize(state_.members())) lastMoved_ = dropped;
  }
}

}  // namespace stationlayout::search
