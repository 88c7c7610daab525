#include "selection/annealing.h"

#include <utility>

namespace stationlayout::selection {
namespace {

// The figures are shortfalls of a budget ("Tuning" in docs/search.md). The values below give 0.11%.
/// The first temperature, as a share of the weight that a member reaches on average. 0.02 and 0.18
/// both gave 0.14%.
constexpr double kHottest = 0.06;
/// The last temperature. 0 gave 0.13%, and 0.016 gave 0.35%.
constexpr double kColdest = 0.004;
/// Shifts tried for a member before the next is drawn. 2 gave 0.11% too.
constexpr int kShiftsInARow = 8;
/// Members drawn between two jumps, on average. 3 gave 0.15%, and 100 gave 0.14%.
constexpr double kMembersPerJump = 15;
/// A jump goes to the best of so many posts. 2 gave 0.16%.
constexpr int kPostsPerJump = 8;
/// It moves the least useful of so many members. 1 gave 0.17%.
constexpr int kMembersToPick = 4;
/// What a sum costs beside its entries.
constexpr double kWorkPerSum = 15;

}  // namespace

Annealing::Annealing(const Lists& reached, const Lists& reachers, std::span<const Units> weights,
                     std::span<const int> ranked)
    : reached_(&reached),
      weights_(weights),
      ranked_(ranked),
      shifts_(reached, reachers),
      isMember_(reached.size()),
      counts_(weights.size()),
      open_(weights.begin(), weights.end()),
      sole_(weights.size()) {}

Units Annealing::gainAt(std::span<const int> targets) {
  work_ += kWorkPerSum + targets.size();
  Units sum = 0;
  for (const int target : targets) sum += open_[target];
  return sum;
}

Units Annealing::lossAt(std::span<const int> targets) {
  work_ += kWorkPerSum + targets.size();
  Units sum = 0;
  for (const int target : targets) sum += sole_[target];
  return sum;
}

void Annealing::count(std::span<const int> targets, int change) {
  work_ += kWorkPerSum + 3 * targets.size();
  Units won = 0;
  for (const int target : targets) {
    const int count = counts_[target] += change;
    const Units open = weights_[target] & -static_cast<Units>(count == 0);
    won += std::exchange(open_[target], open) - open;
    sole_[target] = weights_[target] & -static_cast<Units>(count == 1);
  }
  covered_ += won;
}

void Annealing::tryShift(int& member, double temperature, Random& random) {
  work_ += kWorkPerSum;
  const std::span<const Shift> shifts = shifts_.of(member);
  if (shifts.empty()) return;
  const auto& [post, won, lost] = shifts[random.below(shifts.size())];
  if (gainAt(won) - lossAt(lost) < -temperature * random.exponential() || isMember_[post]) return;
  count(won, 1);
  count(lost, -1);
  isMember_[member] = false;
  isMember_[member = post] = true;
}

/// Shifts a station that is not counted yet, while that gains.
int Annealing::climbFrom(int post) {
  while (true) {
    int best = post;
    Units most = 0;
    for (const auto& [other, won, lost] : shifts_.of(post)) {
      const Units gain = gainAt(won) - gainAt(lost);
      if (gain <= most) continue;
      most = gain;
      best = other;
    }
    if (best == post) return post;
    post = best;
  }
}

void Annealing::tryJump(double temperature, Random& random) {
  std::pair<Units, int> idle{std::numeric_limits<Units>::max(), 0};
  for (int draw = 0; draw < kMembersToPick; ++draw) {
    const int member = static_cast<int>(random.below(members_.size()));
    idle = std::min(idle, {lossAt((*reached_)[members_[member]]), member});
  }
  int& member = members_[idle.second];
  count((*reached_)[member], -1);
  std::pair<Units, int> best{-1, 0};
  for (int draw = 0; draw < kPostsPerJump; ++draw) {
    const double share = random.share();
    const int post = ranked_[static_cast<std::size_t>(share * share * ranked_.size())];
    best = std::max(best, {gainAt((*reached_)[post]), post});
  }
  const int post = climbFrom(best.second);
  if (!isMember_[post] &&
      gainAt((*reached_)[post]) - idle.first >= -temperature * random.exponential()) {
    isMember_[member] = false;
    isMember_[member = post] = true;
  }
  count((*reached_)[member], 1);
}

std::vector<int> Annealing::run(std::span<const int> start, Course course, Units enough,
                                Random random, Watch& watch) {
  constexpr int kStages = 64;
  const double begin = workDone();
  for (const int member : members_) {
    isMember_[member] = false;
    count((*reached_)[member], -1);
  }
  members_.assign(start.begin(), start.end());
  for (const int member : members_) {
    isMember_[member] = true;
    count((*reached_)[member], 1);
  }
  const double usual = static_cast<double>(covered_) / members_.size();
  std::vector<int> best = members_;
  Units most = 0;
  for (int stage = 1; stage <= kStages && !watch.shouldStop(); ++stage) {
    const double left = 1 - 1.0 * stage / kStages;
    const double temperature =
        stage == kStages ? 0 : usual * (kColdest + course.heat * kHottest * left * left);
    while (workDone() < begin + course.work * stage / kStages) {
      int& member = members_[random.below(members_.size())];
      for (int trial = 0; trial < kShiftsInARow; ++trial) tryShift(member, temperature, random);
      if (random.share() * kMembersPerJump < 1) tryJump(temperature, random);
      if (covered_ >= enough) return members_;
      if (2 * stage > kStages && covered_ > most) {
        most = covered_;
        best = members_;
      }
    }
  }
  return best;
}

}  // namespace stationlayout::selection
