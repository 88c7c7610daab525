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
constexpr std::size_t kStepsPerStationBetweenFades = 100;
constexpr double kLeastWeight = 0.3;
/// The length of the shortest attempt.
constexpr std::int64_t kStepsPerStationInAttempt = 15;
/// An attempt drops the least useful of this many stations, drawn at random.
constexpr int kDraws = 20;

}  // namespace

WitnessSearch::WitnessSearch(const Problem& problem, const Region& region,
                             std::span<const Station> start, double margin, std::uint64_t seed)
    : problem_(&problem),
      cover_(problem, region.bounds),
      inspector_(problem, region, margin),
      moves_(problem, region),
      random_(seed) {
  cover_.assign(start);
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
    if (best_ && step_ >= attemptEnd_ && !cover_.violated().empty()) returnToBest();
  }
}

void WitnessSearch::step() {
  Terms terms{.slack = budget_ - cover_.cost(), .spare = cover_.cheapest(lastMoved_)};
  // Among candidates, corners doubled the time and saved no station.
  if (problem_->site.shape == Shape::circle && !problem_->site.candidates) {
    terms.cornerWorth = kCornerWorth;
  }
  // With one type, to add a station and drop another is to move it, which is tried anyway.
  if (terms.spare && problem_->types.size() > 1) {
    terms.mayOverspend = true;
    // The spare sets the price of cost. Now and then a far higher one forces a change of type.
    const double luck = random_.share();
    terms.price = (0.5 + 3 * luck * luck * luck) * cover_.lossPerCost(*terms.spare);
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
  cover_.assign(*best_);
  // Where legal ground is scarce, no layout may be able to keep a margin that this one misses.
  cover_.waiveMissedMargins();
  const auto anyMember = [&] { return static_cast<int>(random_.below(best_->size())); };
  int dropped = anyMember();
  for (int draw = 1; draw < kDraws; ++draw) {
    const int other = anyMember();
    if (cover_.lossPerCost(other) < cover_.lossPerCost(dropped)) dropped = other;
  }
  cover_.remove(dropped);
  lastMoved_.reset();
  beginAttempt(attempt_ + 1);
}

void WitnessSearch::keepToBudget() {
  while (cover_.cost() > budget_ && !cover_.members().empty()) {
    const int dropped = cover_.cheapest(lastMoved_).value_or(0);
    cover_.remove(dropped);
    if (lastMoved_ == std::ssize(cover_.members())) lastMoved_ = dropped;
  }
}

}  // namespace stationlayout::search
