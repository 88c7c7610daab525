#include "search/annealer.h"

namespace stationlayout::search {
namespace {

/// Shares closer than this differ by rounding only.
constexpr double kNoGain = 1e-12;
/// The loss that a move may bring at first, as a share of what one station covers. Against 174.25
/// stations for a share ("Tuning" in docs/search.md), 0.1 gave 175.5.
constexpr double kStartTemperature = 1;

bool isReachable(const Problem& problem, Point point) {
  return std::ranges::any_of(problem.types(), [&](std::size_t type) {
    if (!problem.snappers.empty()) {
      const auto near = problem.snappers[type].snap(point);
      if (near && problem.coverage().holds({*near, problem.rangeOf(type)}, point)) return true;
    }
    return problem.model.positions[type].nearest(point, problem.rangeOf(type)).has_value();
  });
}

}  // namespace

Annealer::Annealer(const Problem& problem, const Region& region, std::span<const Sample> samples,
                   std::uint64_t seed)
    : problem_(&problem),
      state_(problem, region.bounds),
      moves_(problem, region),
      finder_(problem.model, problem.need()),
      random_(seed) {
  // With a redundancy, what a station earns at a point that it leaves short. Above 0, so that a
  // first station goes to new ground; well below 1, so that completing a point is worth more.
  // For a share ("Tuning" in docs/search.md) with a redundancy of 2, on seed 1 alone, this gave 372
  // stations; 0.01 gave 374, and 0.9 gave 376.
  constexpr double kPartCredit = 0.25;
  for (const auto& [point, share] : samples) {
    const int least = problem.site.redundancy - problem.model.existing.countReaching(
                                                    problem.coverage(), point, kTolerance / 4);
    if (least <= 0) {
      given_ += share;
    } else if (isReachable(problem, point)) {
      state_.addWitness({.point = point,
                         .margin = -kTolerance / 4,
                         .weight = share,
                         .least = least,
                         .partCredit = kPartCredit});
    }
  }
}

void Annealer::dropCheapest() { state_.remove(*state_.cheapest()); }

bool Annealer::addBest() {
  constexpr int kPivots = 8;
  constexpr int kTries = 40;
  const MoveRules rules{.membersMayMove = false, .slack = kInfinity};
  const auto yield = [&](const Move& move) { return move.gain / problem_->costOf(move.to.type); };
  for (int tries = 0; tries < kTries && !state_.violated().empty(); ++tries) {
    std::optional<Move> best;
    for (int i = 0; i < kPivots; ++i) {
      const int pivot = state_.violated()[random_.below(state_.violated().size())];
      const std::optional<Move> move = moves_.best(state_, pivot, rules, random_);
      if (move && move->gain > 0 && (!best || yield(*move) > yield(*best))) best = move;
    }
    if (best && tryMove(*best, -kNoGain)) return true;
  }
  return false;
}

void Annealer::anneal(std::int64_t steps, double budget, Watch& watch) {
  constexpr std::int64_t kStepsPerPoll = 64;
  std::vector<Station> best = stations();
  double bestShare = share();
  const double startTemperature =
      kStartTemperature * (share() - given_) / std::max<std::size_t>(size(), 1);
  for (std::int64_t done = 0; done < steps && !state_.violated().empty(); ++done) {
    if (done % kStepsPerPoll == 0 && watch.shouldStop()) break;
    const double left = 1 - 1.0 * done / steps;
    step(budget, startTemperature * left * left);
    if (share() > bestShare + kNoGain) {
      best = stations();
      bestShare = share();
    }
  }
  restore(best);
}

void Annealer::climb(std::int64_t steps, double budget) {
  for (std::int64_t done = 0; done < steps && !state_.violated().empty(); ++done) step(budget, 0);
}

void Annealer::step(double budget, double temperature) {
  const bool anyMember = size() > 0 && random_.below(4) == 0;
  const MoveRules rules{
      .slack = budget - cost(),
      .spare = anyMember ? static_cast<int>(random_.below(size())) : state_.cheapest()};
  // The accepted loss has a triangular distribution. That is close to the exponential one of
  // Metropolis, and needs no logarithm, whose rounding differs between platforms.
  const double leastGain = -3 * temperature * std::abs(random_.share() + random_.share() - 1);
  const std::optional<Move> move = moves_.best(state_, pickPivot(), rules, random_);
  if (move && (move->gain >= leastGain || problem_->site.redundancy > 1)) {
    tryMove(*move, leastGain - kNoGain);
  }
}

/// Half of the time, picks a witness just beyond a member's reach. Most violated ones are far from
/// all members, and suggest no short move.
int Annealer::pickPivot() {
  int pivot = state_.violated()[random_.below(state_.violated().size())];
  if (size() == 0 || random_.below(2) == 0) return pivot;
  const Reach reach = problem_->reachOf(state_.members()[random_.below(size())].station);
  std::size_t seen = 0;
  const double within = 1.15 * reach.range;
  state_.witnessIndex().forEachIn(Box::around(reach.centre, within), [&](int i, Point at) {
    if (state_.witnesses()[i].slot >= 0 && problem_->metric().isWithin(at - reach.centre, within) &&
        random_.below(++seen) == 0) {
      pivot = i;
    }
  });
  return pivot;
}

bool Annealer::tryMove(const Move& move, double leastGain) {
  const double before = share();
  const Station from = move.member ? state_.members()[*move.member].station : Station{};
  if (move.member) {
    state_.move(*move.member, move.to);
  } else {
    state_.add(move.to);
  }
  if (share() - before >= leastGain && !rejectsForOverlap(move.to)) return true;
  if (move.member) {
    state_.move(*move.member, from);
  } else {
    state_.remove(static_cast<int>(size()) - 1);
  }
  return false;
}

/// If the station breaks the cap, leaves a witness there that outweighs all the demand.
bool Annealer::rejectsForOverlap(const Station& station) {
  if (!problem_->maxOverlap) return false;
  constexpr double kWeight = 2;
  const TiledArea& area = problem_->model.area;
  const Box near =
      Box::around(station.position, problem_->rangeOf(station.type)).grown(FlawFinder::kNearMiss);
  std::vector<Reach> reaches;
  problem_->allExisting.appendNear(near.grown(shortestRange(problem_->site)), reaches);
  state_.memberIndex().forEachIn(near.grown(2 * longestRange(problem_->site)), [&](int i, Point) {
    reaches.push_back(problem_->reachOf(state_.members()[i].station));
  });
  std::optional<Point> overlap;
  area.forEachTileIn(near, [&](int tile) {
    if (!overlap)
      overlap = finder_.deepestOverlap(area.tiles()[tile], reaches, *problem_->maxOverlap);
  });
  if (!overlap) return false;
  const int fixed =
      problem_->allExisting.countReaching(problem_->coverage(), *overlap, FlawFinder::kNearMiss);
  // With so small a margin, any layout that the finder passes satisfies this witness.
  state_.addWitness({.point = *overlap,
                     .margin = -FlawFinder::kNearMiss / 4,
                     .weight = kWeight,
                     .least = 0,
                     .most = *problem_->maxOverlap - std::min(fixed, *problem_->maxOverlap)});
  overlapWeight_ += kWeight;
  return true;
}

}  // namespace stationlayout::search
