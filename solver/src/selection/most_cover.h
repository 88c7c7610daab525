// Posts that reach the most weight for their number.
#pragma once

#include "selection/allowance.h"
#include "selection/tally.h"

namespace stationlayout::selection {

/// Anneals many times over. Posts are tried more often the better the linear program rates them,
/// and the more of the earlier results they are in.
class MostCover {
 public:
  /// `yields` rate the posts. Keeps references to `incidence` and the allowance.
  MostCover(const Incidence& incidence, const Tally& empty, std::span<const double> yields,
            const Allowance& allowance);

  /// As many posts as `start` has, or fewer. It ends once they reach `enough`, or its work is
  /// spent. All calls share one allowance.
  std::vector<int> improve(std::vector<int> start, Units enough);
  bool isSpent() const { return done_ >= work_; }

 private:
  std::vector<int> anneal(Tally& tally, double work, Units enough, Random random) const;

  const Incidence& incidence_;
  const Allowance& allowance_;
  std::vector<Tally> lanes_;
  /// By falling yield.
  std::vector<int> ranked_;
  /// The posts of the latest results, repeated as often as they occur.
  std::vector<int> favourites_;
  Random random_;
  double work_ = 0;
  double done_ = 0;
};

}  // namespace stationlayout::selection
