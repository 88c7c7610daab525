#include "model/attainable_need.h"

#include <utility>

#include "model/draft_layout.h"
#include "model/under_reached.h"
#include "model/unreachable.h"
#include "run/random.h"

namespace stationlayout {
namespace {

/// A point that has been left short this often is excused one station.
constexpr int kMissesBeforeExcusing = 40;
/// The same for a point's only station, which ends the attempt.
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

  /// It takes over the misses of its neighbours, or ever new claims a hair apart would never end.
  void addClaim(Point point) {
    Claim claim{point};
    claimIndex_.forEachIn(Box::around(point, kFringe / 2 * shortestRange(model_.site)),
                          [&](int other, Point) {
                            if (claims_[other].need < need_.at(point)) return;
                            claim.misses = std::max(claim.misses, claims_[other].misses + 1);
                          });
    claimIndex_.insert(point, static_cast<int>(claims_.size()));
    claims_.push_back(claim);
    recountNear(point);
  }

  /// The claims that a station at `position`, or one that crowds it, may reach.
  Box claimsAround(Point position) const {
    return Box::around(position, longestRange(model_.site) + model_.separation() + kTolerance);
  }

  void recountNear(Point position) {
    claimIndex_.forEachIn(claimsAround(position), [&](int i, Point point) {
      Claim& claim = claims_[i];
      const int need = need_.at(point);
      if (need < claim.need) claim.misses = 1;
      claim.need = need;
      claim.count = draft_.countAt(point);
      if (claim.count < need) {
        unmet_.insert(i);
      } else {
        unmet_.erase(i);
      }
    });
  }

  void place(const Station& station) {
    draft_.add(station);
    recountNear(station.position);
  }

  /// Returns false if the claim is beyond help.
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
    const Point at = need_.grid().toCells(claim.point);
    std::vector<CellSet> underReached(model_.site.redundancy - 1);
    underReached[claim.need - 2] =
        CellSet({{floorToCell(at.y), floorToCell(at.x), floorToCell(at.x) + 1}});
    need_ = Need::lesserOf(std::move(need_), Need(model_, {}, underReached));
    recountNear(claim.point);
  }

  /// Stations to add for the claim: a whole set of them, or one.
  std::vector<Station> bestMove(const Claim& claim, std::span<const Station> options) {
    std::vector<Station> best;
    double most = -kInfinity;
    const auto consider = [&](std::vector<Station> move) {
      // Weights are whole, so the random part only breaks ties.
      const double gain = gainOf(move, claim) + random_.share();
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
  double gainOf(std::span<const Station> added, const Claim& served) const {
    std::set<int> evicted;
    for (const Station& station : added) {
      for (const int other : draft_.crowding(station.position)) evicted.insert(other);
    }
    double gain = 0;
    claimIndex_.forEachIn(
        claimsAround(served.point).grown(longestRange(model_.site)), [&](int i, Point point) {
          const Claim& claim = claims_[i];
          int count = claim.count;
          for (const Station& station : added) count += model_.reaches(station, point) ? 1 : 0;
          for (const int j : evicted) count -= model_.reaches(draft_.stations()[j], point) ? 1 : 0;
          gain += claim.misses * (std::min(count, claim.need) - std::min(claim.count, claim.need));
        });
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
