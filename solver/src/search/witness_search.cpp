#include "search/witness_search.h"

#include <bit>

namespace stationlayout::search {
namespace {

// The figures are station counts, as "Tuning" in docs/search.md measures them. The values below
// give 249.75.
/// What a violated witness gains in each step; a new one weighs 1. 0.25 gave 250, and 4 gave
/// 250.25.
constexpr double kWeightPerStep = 1;
/// Less than a new witness weighs, so that corners only choose between moves that the witnesses
/// rate alike. 0 gave 250.5, and 2 gave 250.
constexpr double kCornerWorth = 0.5;
/// Each witness costs time in every step near it. 25 gave 250.75, and 800 gave 249.75.
constexpr std::size_t kWitnessesPerStation = 200;
/// How often all weights are halved. 25 and 400 both gave 250.
constexpr std::size_t kStepsPerStationBetweenDecays = 100;
/// A satisfied witness that weighs less is dropped. 0.03 gave 250.
constexpr double kLeastWeight = 0.3;
/// The length of the shortest attempt. 4 gave 250, and 1000 gave 250.25.
constexpr std::int64_t kStepsPerStationInAttempt = 15;
/// An attempt drops the least useful of this many stations, drawn at random, so that attempts
/// differ. 1 gave 250.25, and 80 gave 249.5.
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
  // Among candidates, corners doubled the time and saved no station. Demand seldom lies in one.
  if (problem_->coverage().traits().findsCrossings && !problem_->site.candidates &&
      !problem_->model.isForDemand) {
    rules.cornerWorth = kCornerWorth;
  }
  // With one type, to add a station and drop another is to move it, which is tried anyway.
  if (rules.spare && problem_->types().size() > 1) {
    rules.mayOverspend = true;
    // A unit of cost is worth what the spare station covers for it, times a random factor from 0.5
    // to 3.5. The rare high factors force a change of type.
    const double draw = random_.share();
    rules.price = (0.5 + 3 * draw * draw * draw) * state_.lossPerCost(*rules.spare);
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

/// Attempts last 1, 2, 1, 4, 1, 2, 1, 8 units and so on, so each length gets the same share of the
/// steps. Open ground does best with short ones, and ground with few legal positions with long ones
/// (after Luby and others, 1993).
void WitnessSearch::beginAttempt(unsigned number) {
  attempt_ = number;
  attemptEnd_ =
      step_ + ((kStepsPerStationInAttempt * std::ssize(*best_)) << std::countr_zero(number));
}

void WitnessSearch::returnToBest() {
  state_.assign(*best_);
  // A margin that the best layout misses may be out of reach for any layout, and would stall the
  // search.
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
