// Posts that reach the most weight for their number.
#pragma once

#include "selection/allowance.h"
#include "selection/annealing.h"

namespace stationlayout::selection {

/// Anneals many times over to fill a pool, then splices pairs from it and mends the seams. So what
/// an annealing found in one part of the site is kept even if it did worse in another.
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
  struct Rated {
    Units covered = 0;
    /// Ascending.
    std::vector<int> posts;
  };

  Rated rated(std::vector<int> posts);
  void admit(Rated set, std::vector<Rated>& pool) const;

  const Lists& reached_;
  Lists reachers_;
  const Allowance& allowance_;
  Tally tally_;
  std::vector<Units> weights_;
  /// By falling yield.
  std::vector<int> ranked_;
  std::vector<Annealing> lanes_;
  Random random_;
  /// More effort buys as much in the number of annealings as in their length. 1 at `balanced`.
  double breadth_;
  double work_ = 0;
  double done_ = 0;
};

}  // namespace stationlayout::selection
