#include "search/witness_search.h"

#include "search/tune.h"

namespace stationlayout::search {

WitnessSearch::WitnessSearch(const Problem& problem, const Region& region,
                             std::span<const Station> start, std::uint64_t seed)
    : problem_(&problem),
      cover_(problem, region.bounds),
      inspector_(problem, region, TUNE("MARGIN", 0.002)),
      moves_(problem, region),
      random_(seed) {
  for (const Station& station : start) cover_.add(station);
  budget_ = cover_.cost();
  inspector_.seed(cover_);
  if (inspector_.approves(cover_)) recordAndCut();
  nextFade_ = static_cast<std::int64_t>(TUNE("FADE", 30) * (std::ssize(start) + 1));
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
  const auto members = std::ssize(cover_.members());
  if (step_ >= nextSpare_) {
    spare_ = cover_.cheapest(step_, random_);
    nextSpare_ = step_ + 1 + static_cast<std::int64_t>(members * TUNE("SPARE", 0.2));
  }
  Terms terms{.step = step_, .slack = budget_ - cover_.cost(), .spare = spare_};
  // With one type, to add a station and drop another is to move it, which is tried anyway.
  if (spare_ && problem_->types.size() > 1) {
    terms.mayOverspend = true;
    terms.price = TUNE("PRICE", 1) * cover_.lossOf(*spare_) /
                  problem_->costOf(cover_.members()[*spare_].station.type);
  }

  const int pivot = cover_.violated()[random_.below(cover_.violated().size())];
  if (const std::optional<Move> move = moves_.best(cover_, pivot, terms, random_)) {
    const auto restsUntil =
        step_ + static_cast<std::int64_t>(TUNE("REST0", 2) + random_.below(TUNE("REST", 2)));
    if (move->member) {
      cover_.move(*move->member, move->to, restsUntil);
    } else {
      cover_.add(move->to, restsUntil);
    }
    if (move->member == spare_) nextSpare_ = 0;
    keepToBudget();
  }
  cover_.raiseViolatedWeights();
  if (step_ >= nextFade_) {
    cover_.fade(TUNE("KEEP", 0.5), TUNE("FLOOR", 0.3));
    nextFade_ = step_ + static_cast<std::int64_t>(TUNE("FADE", 30) * (members + 1));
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
    cover_.remove(cover_.cheapest(step_, random_).value_or(0));
    spare_.reset();
    nextSpare_ = 0;
  }
}

}  // namespace stationlayout::search
