// The weight that a set of posts reaches, kept up to date as posts come and go.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "incidence/incidence.h"
#include "selection/indexed_set.h"

namespace stationlayout::selection {

/// Weight as a whole number, so that sums do not drift.
using Units = std::int64_t;

class Scale {
 public:
  /// `total` becomes about 2^52 units. The factor is a power of two, so whole weights stay exact.
  explicit Scale(double total) : shift_(total > 0 ? 51 - std::ilogb(total) : 0) {}

  Units down(double weight) const { return static_cast<Units>(std::floor(scaled(weight))); }
  Units up(double weight) const { return static_cast<Units>(std::ceil(scaled(weight))); }
  double weightOf(Units units) const { return std::ldexp(static_cast<double>(units), -shift_); }
  /// Rounded down, but never to nothing.
  std::vector<Units> unitsOf(std::span<const double> weights) const;

 private:
  double scaled(double weight) const { return std::clamp(std::ldexp(weight, shift_), 0.0, 0x1p54); }

  int shift_;
};

class Tally {
 public:
  /// Keeps a reference to `reached`.
  Tally(const Lists& reached, std::span<const Units> weights);

  const IndexedSet& members() const { return members_; }
  Units covered() const { return covered_; }
  /// What only this member reaches.
  Units lossOf(int member) const { return losses_[member]; }
  /// The member with the least loss. Requires that there is one.
  int cheapest() const;
  bool isCovered(int target) const { return targets_[target].mark != 0; }
  Units weightOf(int target) const { return targets_[target].weight; }
  std::optional<int> onlyMemberAt(int target) const {
    const std::int64_t post = targets_[target].mark - kOneMember;
    return post >= 0 && post < kOneMember ? std::optional<int>(post) : std::nullopt;
  }

  /// By how much `covered` would rise if `post` came, and `leaving` went.
  Units gainOf(int post, std::optional<int> leaving = {}) const {
    const std::int64_t freed = leaving ? kOneMember + *leaving : 0;
    Units gain = leaving ? -losses_[*leaving] : 0;
    for (const int target : (*reached_)[post]) {
      const auto [mark, weight] = targets_[target];
      gain += weight & -static_cast<Units>((mark == 0) | (mark == freed));
    }
    return gain;
  }

  void add(int post);
  void remove(int member);
  void assign(std::span<const int> posts);
  /// Requires a target that is not covered.
  void setWeight(int target, Units weight) { targets_[target].weight = weight; }

 private:
  static constexpr std::int64_t kOneMember = std::int64_t{1} << 32;

  struct Target {
    /// The sum of `kOneMember + member` over the members that reach it.
    std::int64_t mark = 0;
    Units weight = 0;
  };

  const Lists* reached_;
  std::vector<Target> targets_;
  std::vector<Units> losses_;
  IndexedSet members_;
  Units covered_ = 0;
};

std::vector<int> firstIndices(std::size_t count);

/// Adds the one of `posts` that gains most, while any gains and `wantsMore`. That is also asked
/// after the last one.
void addGreedily(Tally& tally, std::span<const int> posts, const std::function<bool()>& wantsMore);

/// Removes the cheapest member, while that leaves `least` covered.
void dropSpare(Tally& tally, Units least);

}  // namespace stationlayout::selection
