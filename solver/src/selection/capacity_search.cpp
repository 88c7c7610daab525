#include "selection/capacity_search.h"

#include <numeric>
#include <queue>
#include <utility>

namespace stationlayout::selection {
namespace {

// The figures are for a capacity ("Tuning" in docs/search.md). The values below take 289 stations,
// and serve 94.36% within the budget.
/// The first temperature, as a share of what a member serves on average. 0.01 served 94.38%, and
/// 0.1 served 94.21%.
constexpr double kHottest = 0.03;
/// Trials for each member between two rises of the weights. 1 gave 288.25, and 10 gave 290.75.
constexpr double kTrialsPerMember = 3;
/// What an uncovered target gains then, in average weights. 0.05 gave 291, and 1 gave 288.5.
constexpr double kWeightPerRise = 0.2;
/// The most that it gains in all. 5 gave 289.5.
constexpr Units kMostExtraWeight = 500;
/// By this factor the price of overload rises then if there is any, and falls if not. 1 gave 289,
/// and 1.2 gave 289.5.
constexpr double kPricePerRise = 1.02;
/// What a trial costs beside its entries.
constexpr double kWorkPerTrial = 60;

template <typename Items>
int anyOf(const Items& items, Random& random) {
  return items[random.below(items.size())];
}

}  // namespace

CapacitySearch::CapacitySearch(const Offers& offers, std::uint64_t seed, Watch& watch)
    : offers_(&offers), watch_(&watch), service_(offers), random_(seed) {}

Units CapacitySearch::unservedAt(int post) const {
  Units weight = 0;
  for (const int target : offers_->reached[post]) weight += service_.flow().unservedAt(target);
  return weight;
}

void CapacitySearch::extend(Units enough, double budget) {
  const auto wantsMore = [&] { return service_.flow().served() < enough; };
  const auto fits = [&](int post) {
    return !service_.rivalOf(post) && service_.cost() + offers_->posts[post].cost <= budget;
  };
  // Of two posts that would be full, the one with more unserved weight in range comes first.
  const auto rank = [&](int post) {
    const Units unserved = unservedAt(post);
    const Offers::Post& offer = offers_->posts[post];
    return std::tuple(std::min(unserved, offer.capacity) / offer.cost, unserved, post);
  };
  std::priority_queue<std::tuple<double, Units, int>> queue;
  for (int post = 0; post < offers_->newPosts; ++post) queue.push(rank(post));
  while (wantsMore() && !queue.empty()) {
    watch_->throwIfCancelled();
    const auto known = queue.top();
    queue.pop();
    const int post = std::get<2>(known);
    const auto now = rank(post);
    if (std::get<1>(now) == 0 || !fits(post)) continue;
    if (now == known) service_.add(post);
    queue.push(now);
  }
  // A post with no unserved target of its own may still take load from one that has.
  service_.saturate();
  for (int post = 0; post < offers_->newPosts && wantsMore(); ++post) {
    watch_->throwIfCancelled();
    const auto isStrained = [&](int target) { return service_.flow().isStrained(target); };
    while (wantsMore() && fits(post) && std::ranges::any_of(offers_->reached[post], isStrained)) {
      service_.add(post);
      service_.saturate();
    }
  }
}

void CapacitySearch::dropSpare(Units least) {
  std::vector<std::pair<Units, int>> byLoad;
  for (const auto [post, slot] : service_.members())
    byLoad.emplace_back(service_.flow().loadOf(slot), post);
  std::ranges::sort(byLoad);
  for (const auto& [load, post] : byLoad) {
    if (watch_->shouldStop()) return;
    const auto& members = service_.members();
    service_.remove(std::ranges::find(members, post, &Service::Member::post) - members.begin());
    service_.saturate();
    if (service_.flow().served() >= least) continue;
    service_.add(post);
    service_.saturate();
  }
}

/// The least useful of a few members. What only it reaches is lost for sure, and its load may be.
int CapacitySearch::idleMember() {
  constexpr int kDraws = 8;
  const auto use = [&](int member) {
    const auto [post, slot] = service_.members()[member];
    const Units only = service_.copiesOf(post) > 1 ? 0 : service_.tally().lossOf(post);
    const Units worth = only + service_.flow().loadOf(slot) / 4;
    return worth / offers_->posts[post].cost;
  };
  const auto any = [&] { return static_cast<int>(random_.below(service_.members().size())); };
  int idle = any();
  for (int draw = 1; draw < kDraws; ++draw) idle = std::ranges::min(idle, any(), {}, use);
  return idle;
}

void CapacitySearch::dropDownTo(double budget) {
  while (!service_.members().empty() && service_.cost() > budget) service_.remove(idleMember());
  service_.saturate();
}

/// A post that reaches a target which is not served in full.
std::optional<int> CapacitySearch::postToRelieve() {
  const IndexedSet& targets =
      random_.below(2) == 0 ? service_.uncovered() : service_.flow().waiting();
  if (targets.empty()) return {};
  const std::vector<int>& posts = offers_->reachers[targets.draw(random_)];
  if (posts.empty()) return {};
  return anyOf(posts, random_);
}

std::optional<CapacitySearch::Move> CapacitySearch::propose(double budget) {
  work_ += kWorkPerTrial;
  Move move{.post = postToRelieve().value_or(random_.below(offers_->newPosts))};
  const std::vector<int>& targets = offers_->reached[move.post];
  if (targets.empty()) return {};
  const double excess = service_.cost() + offers_->posts[move.post].cost - budget;
  move.leaving = service_.rivalOf(move.post);
  if (!move.leaving && excess <= 0) return move;
  if (service_.members().empty()) return {};
  if (!move.leaving && random_.below(8) > 0)
    move.leaving = service_.anyMemberAt(anyOf(targets, random_), random_);
  if (!move.leaving) move.leaving = idleMember();
  const int former = service_.members()[*move.leaving].post;
  if (former == move.post || offers_->posts[former].cost < excess) return {};
  return move;
}

bool CapacitySearch::tryMove(const Move& move, double overloadPrice, double mayLose) {
  const Tally& tally = service_.tally();
  const std::vector<int>& targets = offers_->reached[move.post];
  const std::optional<int> former =
      move.leaving ? std::optional(service_.members()[*move.leaving].post) : std::nullopt;
  work_ += targets.size();
  // Most moves uncover more than any flow could make up for, which is quick to see.
  const Units gain =
      tally.gainOf(move.post, former && service_.copiesOf(*former) == 1 ? former : std::nullopt);
  if (gain < -mayLose) {
    const auto isStrained = [&](int target) { return service_.flow().isStrained(target); };
    const Units relief = std::min(service_.overload(), offers_->posts[move.post].capacity);
    if (gain + overloadPrice * relief < -mayLose || std::ranges::none_of(targets, isStrained))
      return false;
  }

  const Units overload = service_.overload();
  if (move.leaving) service_.remove(*move.leaving);
  service_.add(move.post);
  service_.saturate();
  if (gain + overloadPrice * (overload - service_.overload()) >= -mayLose) return true;
  service_.remove(static_cast<int>(service_.members().size()) - 1);
  if (former) service_.add(*former);
  service_.saturate();
  return false;
}

void CapacitySearch::anneal(Units enough, double budget, double work) {
  constexpr int kTrialsPerPoll = 64;
  std::vector<int> best = service_.posts();
  Units most = service_.flow().served();
  const double usual = static_cast<double>(most) / std::max<std::size_t>(best.size(), 1);
  const double end = this->work() + work;
  while (most < enough && this->work() < end && !watch_->shouldStop()) {
    const double left = (end - this->work()) / work;
    for (int trial = 0; trial < kTrialsPerPoll; ++trial) {
      const std::optional<Move> move = propose(budget);
      if (!move || !tryMove(*move, 1, kHottest * usual * left * left * random_.exponential()))
        continue;
      if (service_.flow().served() <= most) continue;
      most = service_.flow().served();
      best = service_.posts();
    }
  }
  service_.assign(best);
}

void CapacitySearch::serveAll(Units enough, double budget, double work) {
  const std::vector<Units>& weights = offers_->weights;
  const Units total = std::accumulate(weights.begin(), weights.end(), Units{0});
  const Units usual = total / std::ssize(weights);
  double price = 1;
  const double end = this->work() + work;
  while (service_.flow().served() < enough && this->work() < end && !watch_->shouldStop()) {
    const double trials = kTrialsPerMember * (service_.members().size() + 10);
    for (int trial = 0; trial < trials && service_.flow().served() < enough; ++trial) {
      if (const std::optional<Move> move = propose(budget)) tryMove(*move, price, 0);
    }
    for (const int target : service_.uncovered().items()) {
      const Units raised =
          service_.tally().weightOf(target) + static_cast<Units>(kWeightPerRise * usual);
      service_.setWeight(target, std::min(raised, weights[target] + kMostExtraWeight * usual));
    }
    const bool isOverloaded = service_.overload() > total - enough;
    price = std::clamp(isOverloaded ? price * kPricePerRise : price / kPricePerRise, 0.1, 1e4);
  }
}

}  // namespace stationlayout::selection
