#include "model/attainable_need.h"

#include <utility>

#include "model/draft_layout.h"
#include "model/under_reached.h"
#include "model/unreachable.h"
#include "run/random.h"

namespace stationlayout {
namespace {

/// A point that has been left short this often is excused one station. On Helsinki with a
/// redundancy of 2, the values 10, 40 and 200 each add 500 to 600 m² to the 24,000 m² that is
/// excused anyway.
constexpr int kMissesBeforeExcusing = 40;
/// The same for a point's only station. It is far higher, since giving up then fails the run.
constexpr int kMissesBeforeFailing = 1000;
/// Single stations tried in each step, besides the sets of `pickSeparate`.
constexpr std::size_t kSingleOptions = 32;

/// Closes gaps with free positions while there are any. A gap that has none becomes a claim, and
/// the stations near it are rearranged to serve the claims that have been missed most often.
class Packer {
 public:
  Packer(const SiteModel& model, Need need)
      : model_(model),
        need_(std::move(need)),
        draft_(model),
        claimIndex_(model.area.bounds(), longestRange(model.site)) {}

  AttainableNeed run(Watch& watch) && {
    while (const std::optional<Point> gap = draft_.nextGap(need_)) {
      watch.throwIfCancelled();
      if (const std::optional<Station> free = draft_.optionsFor(*gap).free) {
        place(*free);
      } else {
        addClaim(*gap);
      }
      while (!unmet_.empty()) {
        watch.throwIfCancelled();
        const int claim = *std::next(unmet_.begin(), random_.below(unmet_.size()));
        if (!serve(claims_[claim])) return {std::move(need_), {}, claims_[claim].point};
      }
    }
    return {std::move(need_), draft_.stations(), {}};
  }

 private:
  struct Claim {
    Point point;
    int misses = 1;
    int need = 0;
    int count = 0;
  };

  /// The new claim takes over the misses of its neighbours. Otherwise a gap that moves by a hair at
  /// each step would never be given up.
  void addClaim(Point point) {
    Claim claim{.point = point, .need = need_.at(point), .count = draft_.countAt(point)};
    claimIndex_.forEachIn(Box::around(point, kFringe / 2 * shortestRange(model_.site)),
                          [&](int other, Point) {
                            if (claims_[other].need < claim.need) return;
                            claim.misses = std::max(claim.misses, claims_[other].misses + 1);
                          });
    const auto index = static_cast<int>(claims_.size());
    claims_.push_back(claim);
    claimIndex_.insert(point, index);
    unmet_.insert(index);
  }

  /// The claims that a station at `position`, or one that crowds it, may reach.
  Box claimsAround(Point position) const {
    return Box::around(position, longestRange(model_.site) + model_.separation() + kTolerance);
  }

  void place(const Station& station) {
    draft_.add(station);
    claimIndex_.forEachIn(claimsAround(station.position), [&](int i, Point point) {
      claims_[i].count = draft_.countAt(point);
      if (claims_[i].count < claims_[i].need) {
        unmet_.insert(i);
      } else {
        unmet_.erase(i);
      }
    });
  }

  /// Returns false if the point cannot be given even one station.
  bool serve(Claim& claim) {
    const DraftLayout::Options options = draft_.optionsFor(claim.point);
    if (options.free) {
      place(*options.free);
      return true;
    }
    const int patience = claim.need > 1 ? kMissesBeforeExcusing : kMissesBeforeFailing;
    if (++claim.misses <= patience && !options.crowded.empty()) {
      for (const Station& station : bestMove(claim, options.crowded)) place(station);
      return true;
    }
    if (claim.need == 1) return false;
    excuse(claim);
    return true;
  }

  void excuse(const Claim& claim) {
    std::vector<CellSet> underReached(model_.site.redundancy - 1);
    underReached[claim.need - 2] = CellSet({cellOf(claim.point, need_.grid())});
    need_ = Need::lesserOf(std::move(need_), Need(model_, {}, underReached));
    // Where such a point still lacks a station, `nextGap` finds it again.
    std::vector<int> outdated;
    claimIndex_.forEachIn(claimsAround(claim.point), [&](int i, Point point) {
      if (need_.at(point) < claims_[i].need) outdated.push_back(i);
    });
    for (const int i : outdated) {
      claimIndex_.erase(claims_[i].point, i);
      unmet_.erase(i);
    }
  }

  /// Stations to add for the claim: a whole set of them, or one.
  std::vector<Station> bestMove(const Claim& claim, std::span<const Station> options) {
    std::vector<Claim> near;
    claimIndex_.forEachIn(claimsAround(claim.point).grown(longestRange(model_.site)),
                          [&](int i, Point) { near.push_back(claims_[i]); });
    std::vector<Station> best;
    double most = -kInfinity;
    const auto consider = [&](std::vector<Station> move) {
      // Weights are whole, so the random part only breaks ties.
      const double gain = gainOf(move, near) + random_.share();
      if (gain <= most) return;
      most = gain;
      best = std::move(move);
    };
    const int wanted =
        claim.need - model_.existing.countReaching(model_.coverage, claim.point, kTolerance / 4);
    for (const Point direction : sweepDirections()) {
      consider(pickSeparate(options, direction, model_.separation(), wanted));
    }
    consider({options.front()});
    for (std::size_t i = 0; i < kSingleOptions; ++i) {
      consider({options[random_.below(options.size())]});
    }
    return best;
  }

  /// The stations that claims gain, less those they lose, each weighted by the claim's misses.
  double gainOf(std::span<const Station> added, std::span<const Claim> claims) const {
    std::set<int> evicted;
    for (const Station& station : added) {
      for (const int other : draft_.crowding(station.position)) evicted.insert(other);
    }
    double gain = 0;
    for (const Claim& claim : claims) {
      const auto reaches = [&](const Station& s) { return model_.reaches(s, claim.point) ? 1 : 0; };
      int count = claim.count;
      for (const Station& station : added) count += reaches(station);
      for (const int i : evicted) count -= reaches(draft_.stations()[i]);
      gain += claim.misses * (std::min(count, claim.need) - std::min(claim.count, claim.need));
    }
    return gain;
  }

  const SiteModel& model_;
  Need need_;
  DraftLayout draft_;
  std::vector<Claim> claims_;
  Buckets claimIndex_;
  std::set<int> unmet_;
  Random random_{1};
};

}  // namespace

AttainableNeed findAttainableNeed(const SiteModel& model, Watch& watch) {
  Need need(model, unreachableCells(model, watch), underReachedCells(model, watch));
  if (model.site.redundancy == 1) return {std::move(need)};
  return Packer(model, std::move(need)).run(watch);
}

}  // namespace stationlayout
