#include "sight/annealing.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "model/site_model.h"
#include "run/parallel.h"

namespace stationlayout::sight {
namespace {

/// With this noise on each, the best of several offers is drawn as the Boltzmann distribution has
/// it.
double gumbel(Random& random) { return -std::log(-std::log(random.share() + 0x1p-54)); }

}  // namespace

Tally tallyOfExisting(const Site& site, const Samples& samples) {
  Tally tally(samples, site.redundancy);
  Canvas canvas;
  std::vector<Point> counted;
  for (const ExistingStation& station : site.existing) {
    const auto isSame = [&](Point other) {
      return length(other - station.position) < site.separation;
    };
    if (site.redundancy > 1 && std::ranges::any_of(counted, isSame)) continue;
    counted.push_back(station.position);
    tally.add(samples.viewOf({station.position, station.range, station.mount}, canvas));
  }
  return tally;
}

template <class Task>
void Annealing::forEach(std::size_t count, const Task& task) {
  constexpr std::size_t kBatch = 6;
  parallelFor((count + kBatch - 1) / kBatch, [&](std::size_t batch) {
    watch_.throwIfCancelled();
    std::unique_lock lock(deskMutex_);
    if (freeDesks_.empty()) freeDesks_.push_back(std::make_unique<Desk>());
    std::unique_ptr<Desk> desk = std::move(freeDesks_.back());
    freeDesks_.pop_back();
    lock.unlock();
    for (std::size_t i = batch * kBatch; i < std::min(count, (batch + 1) * kBatch); ++i)
      task(i, *desk);
    lock.lock();
    freeDesks_.push_back(std::move(desk));
  });
}

Annealing::Annealing(const Terms& terms, std::span<const Station> start, std::uint64_t seed,
                     Watch& watch)
    : terms_(terms),
      watch_(watch),
      random_(seed),
      tally_(tallyOfExisting(terms.site, terms.samples)),
      members_(start.size()) {
  forEach(start.size(), [&](std::size_t i, Desk& desk) {
    members_[i] =
        kept({start[i], &terms_.samples.viewOf(reachOf(start[i], terms_.site), desk.canvas)}, desk);
  });
  for (const Member& member : members_) tally_.add(*member.view);
  weighAll();
  rank();
}

std::vector<Station> Annealing::stations() const {
  std::vector<Station> all(members_.size());
  std::ranges::transform(members_, all.begin(), &Member::station);
  return all;
}

Annealing::Member Annealing::postAt(std::size_t index, Desk& desk) const {
  const Station& post = terms_.posts.all()[index];
  return {post, terms_.views.empty()
                    ? &terms_.samples.viewOf(reachOf(post, terms_.site), desk.canvas)
                    : &terms_.views[index]};
}

/// A view on the desk lasts only until the next is painted.
Annealing::Member Annealing::kept(Member trial, const Desk& desk) {
  if (trial.view != &desk.canvas.view) return trial;
  trial.own = std::make_shared<View>(desk.canvas.view);
  trial.view = trial.own.get();
  return trial;
}

std::optional<Annealing::Member> Annealing::trialNear(const Station& station, Random& random,
                                                      Desk& desk) const {
  const double dice = random.share();
  if (!terms_.views.empty() || terms_.fences.empty()) {
    const double radius = terms_.stride * (dice < 0.4 ? 0.1 : dice < 0.75 ? 0.3 : 0.8);
    const std::optional<std::size_t> post = terms_.posts.near(station.position, radius, random);
    return post ? std::optional(postAt(*post, desk)) : std::nullopt;
  }
  // Off the posts, steps of every size from 1% to 15% of a stride are as likely.
  const double radius = terms_.stride * 0.15 * std::pow(0.07, dice);
  const Point step = 2 * radius * Point{random.share() - 0.5, random.share() - 0.5};
  const Station moved{
      terms_.fences[station.type].towards(station.position, station.position + step), station.type};
  if (length(moved.position - station.position) < length(step) / 8) return {};
  return Member{moved, &terms_.samples.viewOf(reachOf(moved, terms_.site), desk.canvas)};
}

std::optional<Annealing::Offer> Annealing::bestMoveOf(const Member& member, double worth,
                                                      double temperature, int trials, Random random,
                                                      Desk& desk) const {
  // Noise seldom makes up for more than this many temperatures.
  constexpr double kHopeless = 7;
  const double ownLuck = temperature * gumbel(random);
  double toBeat = worth - price_ * costOf(member) + ownLuck;
  std::optional<Offer> best;
  for (int i = 0; i < trials; ++i) {
    const std::optional<Member> trial = trialNear(
        best && terms_.views.empty() ? best->member.station : member.station, random, desk);
    if (!trial) continue;
    const double gain = tally_.gainOf(*trial->view, desk.absence);
    const double score = gain - price_ * costOf(*trial);
    if (score + kHopeless * temperature <= toBeat) continue;
    const double luck = temperature * gumbel(random);
    if (score + luck <= toBeat) continue;
    toBeat = score + luck;
    best = {kept(*trial, desk), gain, luck - ownLuck};
  }
  return best;
}

bool Annealing::isCrowded(Point position, const Member* apartFrom) const {
  const Site& site = terms_.site;
  if (site.redundancy == 1) return false;
  const auto isNear = [&](Point other) {
    return length(other - position) < site.separation + 2 * site.tolerance;
  };
  return std::ranges::any_of(site.existing, isNear, &ExistingStation::position) ||
         std::ranges::any_of(members_, [&](const Member& other) {
           return &other != apartFrom && isNear(other.station.position);
         });
}

bool Annealing::replace(Member& member, const Offer& offer) {
  const double loss = tally_.beginAbsence(*member.view, desk_.absence);
  const double gain = tally_.gainOf(*offer.member.view, desk_.absence);
  Tally::endAbsence(*member.view, desk_.absence);
  if (gain - loss - price_ * (costOf(offer.member) - costOf(member)) + offer.luck <= 0)
    return false;
  if (isCrowded(offer.member.station.position, &member)) return false;
  tally_.remove(*member.view);
  member = offer.member;
  tally_.add(*member.view);
  worths_[&member - members_.data()] = gain;
  return true;
}

void Annealing::weighAll() {
  worths_.resize(members_.size());
  forEach(members_.size(), [&](std::size_t i, Desk& desk) {
    worths_[i] = tally_.beginAbsence(*members_[i].view, desk.absence);
    Tally::endAbsence(*members_[i].view, desk.absence);
  });
}

std::vector<std::size_t> Annealing::rank() {
  std::vector<std::size_t> order(members_.size());
  std::iota(order.begin(), order.end(), 0);
  const auto valueOf = [&](std::size_t i) { return worths_[i] / costOf(members_[i]); };
  std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(valueOf(i), i); });
  if (!order.empty()) price_ = valueOf(order[order.size() / 20]);
  return order;
}

/// Each is the best of some posts near a sample that lacks a station. The best for its cost comes
/// first.
std::vector<Annealing::Offer> Annealing::offersForLacking(std::size_t count, int trials) {
  const std::vector<Bits>& lacking = tally_.lacking();
  std::vector<Offer> offers(count);
  const std::uint64_t seed = random_.next();
  forEach(count, [&](std::size_t i, Desk& desk) {
    Random random(Random(seed + i).next());
    // The first word from a random one on that has any, and then the fullest of a few such.
    std::size_t word = 0;
    for (int draw = 0; draw < 3; ++draw) {
      std::size_t next = random.below(lacking.size());
      for (std::size_t left = lacking.size(); left > 0 && lacking[next] == 0; --left)
        next = next + 1 == lacking.size() ? 0 : next + 1;
      if (draw == 0 ||
          terms_.samples.worthOf(next, lacking[next]) > terms_.samples.worthOf(word, lacking[word]))
        word = next;
    }
    if (lacking[word] == 0) return;
    const int turn = static_cast<int>(random.below(64));
    Point centre = terms_.samples.pointOf(
        word, (turn + std::countr_zero(std::rotr(lacking[word], turn))) % 64);
    Offer& best = offers[i];
    for (int trial = 0; trial < trials; ++trial) {
      const double radius =
          best.gain > 0 ? terms_.stride * (trial % 2 == 0 ? 0.1 : 0.35)
                        : std::min(longestRange(terms_.site), terms_.stride * 0.15 * (1 + trial));
      const std::optional<std::size_t> post = terms_.posts.near(centre, radius, random);
      if (!post) continue;
      const Member member = postAt(*post, desk);
      const double gain = tally_.gainOf(*member.view);
      if (gain / costOf(member) <= best.gain / costOf(best.member)) continue;
      best = {kept(member, desk), gain};
      centre = member.station.position;
    }
  });
  std::erase_if(offers, [](const Offer& offer) { return offer.gain <= 0; });
  std::ranges::stable_sort(offers, std::greater(),
                           [&](const Offer& offer) { return offer.gain / costOf(offer.member); });
  return offers;
}

void Annealing::sweep(double temperature, int trials, std::span<const Point> around) {
  std::vector<std::size_t> movers;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const auto isNear = [&](Point point) {
      return length(point - members_[i].station.position) < 2 * terms_.stride;
    };
    if (around.empty() || std::ranges::any_of(around, isNear)) movers.push_back(i);
  }
  std::vector<std::optional<Offer>> moves(movers.size());
  const std::uint64_t seed = random_.next();
  forEach(movers.size(), [&](std::size_t i, Desk& desk) {
    const Member& member = members_[movers[i]];
    const double worth = worths_[movers[i]] = tally_.beginAbsence(*member.view, desk.absence);
    moves[i] =
        bestMoveOf(member, worth, temperature, trials, Random(Random(seed + i).next()), desk);
    Tally::endAbsence(*member.view, desk.absence);
  });
  // From a random one on, so that none always has the first choice.
  const std::size_t first = random_.below(movers.size() + 1);
  for (std::size_t i = 0; i < movers.size(); ++i) {
    const std::size_t mover = (first + i) % movers.size();
    if (moves[mover]) replace(members_[movers[mover]], *moves[mover]);
  }
  if (!around.empty()) return;

  const std::vector<std::size_t> order = rank();
  auto weakest = order.begin();
  for (Offer& offer : offersForLacking(members_.size() / 10 + 2, trials)) {
    if (weakest == order.end()) break;
    offer.luck = temperature * (gumbel(random_) - gumbel(random_));
    if (offer.gain + offer.luck - price_ * costOf(offer.member) <
        worths_[*weakest] - price_ * costOf(members_[*weakest]))
      break;
    if (replace(members_[*weakest], offer)) ++weakest;
  }
}

std::vector<Point> Annealing::dropDownTo(double goal, bool mayUndershoot) {
  std::vector<Point> dropped;
  if (share() < goal) return dropped;
  weighAll();
  for (const std::size_t i : rank()) {
    if (share() < goal) break;
    Member& member = members_[i];
    const double worth = tally_.beginAbsence(*member.view, desk_.absence);
    Tally::endAbsence(*member.view, desk_.absence);
    // A neighbour has gone, and left it more to do.
    if (worth > 1.2 * worths_[i]) continue;
    tally_.remove(*member.view);
    if (share() < goal && !mayUndershoot) {
      tally_.add(*member.view);
      if (terms_.site.types.size() == 1) break;
      continue;
    }
    member.view = nullptr;
    dropped.push_back(member.station.position);
  }
  std::erase_if(members_, [](const Member& member) { return member.view == nullptr; });
  weighAll();
  return dropped;
}

std::vector<Point> Annealing::addUpTo(double goal, std::size_t most, double leastGain) {
  constexpr int kTrials = 12;
  constexpr int kMostFailures = 4;
  std::vector<Point> added;
  const auto isDone = [&] { return share() >= goal || members_.size() >= most; };
  for (int failures = 0; !isDone() && failures < kMostFailures;) {
    const std::size_t before = added.size();
    const std::vector<Offer> offers =
        offersForLacking((members_.size() / 8 + 24) << failures, kTrials);
    for (const Offer& offer : offers) {
      // Far behind the best, a new draw is likely to do better.
      const double gain = tally_.gainOf(*offer.member.view);
      const bool isGood =
          added.size() == before ||
          gain / costOf(offer.member) > 0.7 * offers.front().gain / costOf(offers.front().member);
      if (isDone() || !isGood || gain <= leastGain ||
          isCrowded(offer.member.station.position, nullptr))
        continue;
      tally_.add(*members_.emplace_back(offer.member).view);
      worths_.push_back(gain);
      added.push_back(offer.member.station.position);
    }
    if (added.size() == before) ++failures;
  }
  return added;
}

}  // namespace stationlayout::sight
