#include "search/move_finder.h"

#include <array>

namespace stationlayout::search {
namespace {

constexpr std::size_t kScatterSize = 4096;
// The figures are station counts, as "Tuning" in docs/search.md measures them. The values below
// give 249.75.
/// Positions tried for each station. 8 gave 250.25, and 32 gave 249.75.
constexpr std::size_t kTrials = 16;
/// The scatter's widest scale, in ranges. 0.3 gave 250.5, and 1.2 gave 249.75.
constexpr double kSpread = 0.6;
/// Stations within this many ranges of the pivot are tried. 1.3 and 2.5 both gave 250.25.
constexpr double kNear = 1.8;
/// Each scale is half of the last.
constexpr unsigned kScales = 6;
/// A corner counts as held from within this share of the range: 1 less the usual `Work::margin`.
constexpr double kCornerReach = 0.9985;

/// Offsets in units of the range, in all directions and at many scales.
const std::vector<Point>& scatter() {
  static const std::vector<Point> offsets = [] {
    Random random(1);
    std::vector<Point> made;
    while (made.size() < kScatterSize + kTrials) {
      const Point offset{2 * random.share() - 1, 2 * random.share() - 1};
      const auto scale = 1U << (made.size() % kScales);
      if (length(offset) <= 1) made.push_back(kSpread / scale * offset);
    }
    return made;
  }();
  return offsets;
}

/// Moves each position straight away from `target` until it is at least `range` from it.
void pushAway(Metric metric, Point target, double range, std::span<Point> positions) {
  for (Point& position : positions) {
    const Point offset = position - target;
    const double distance = metric.length(offset);
    if (distance < range && distance > 0) position = target + range / distance * offset;
  }
}

int countHeld(const Problem& problem, std::span<const Point> corners, const Station& station) {
  const Reach reach{station.position, kCornerReach * problem.rangeOf(station.type)};
  return static_cast<int>(std::ranges::count_if(
      corners, [&](Point corner) { return problem.coverage().holds(reach, corner); }));
}

}  // namespace

std::optional<Move> MoveFinder::best(const SearchState& state, int pivot, const MoveRules& rules,
                                     Random& random) {
  state_ = &state;
  random_ = &random;
  rules_ = rules;
  pivot_ = state.witnesses()[pivot];
  approaching_ = pivot_.count < pivot_.least;
  best_ = {};

  gatherOpenWitnesses();
  openWorth_ = 0;
  for (const int i : open_) openWorth_ += state.witnesses()[i].weight;
  if (rules.membersMayMove) {
    gatherMembers();
    for (const auto& [distance, member] : nearMembers_) tryMember(member);
  }
  if (approaching_) tryMember({});
  if (best_.gain == -kInfinity) return {};
  return best_;
}

void MoveFinder::gatherOpenWitnesses() {
  constexpr std::size_t kFewViolated = 100;
  const Box near = Box::around(pivot_.point, 2.5 * longestRange(problem_->site));
  const std::vector<Witness>& witnesses = state_->witnesses();
  open_.clear();
  if (!problem_->maxOverlap && state_->violated().size() <= kFewViolated) {
    for (const int i : state_->violated()) {
      if (near.contains(witnesses[i].point)) open_.push_back(i);
    }
    return;
  }
  state_->witnessIndex().forEachIn(near, [&](int i, Point) {
    if (witnesses[i].worthAfter(witnesses[i].count) != 0) open_.push_back(i);
  });
}

/// Nearest first. These tend to have the best moves, and a good move lets `gatherTargets` skip the
/// other members before they are scored.
void MoveFinder::gatherMembers() {
  const double within = kNear * longestRange(problem_->site);
  const auto consider = [&](int index, double distance) {
    if (state_->reaches(state_->members()[index].station, pivot_) != approaching_) {
      nearMembers_.emplace_back(distance, index);
    }
  };
  nearMembers_.clear();
  state_->memberIndex().forEachIn(Box::around(pivot_.point, within), [&](int index, Point at) {
    const double distance = problem_->metric().length(at - pivot_.point);
    if (distance <= within && index != rules_.spare) consider(index, distance);
  });
  if (rules_.spare) {
    const Point at = state_->members()[*rules_.spare].station.position;
    consider(*rules_.spare, problem_->metric().length(at - pivot_.point));
  }
  std::ranges::sort(nearMembers_);
}

void MoveFinder::tryMember(std::optional<int> member) {
  const double refund = member ? problem_->costOf(state_->members()[*member].station.type) : 0;
  for (const std::size_t type : problem_->types()) {
    const double extra = problem_->costOf(type) - refund;
    const double unpaid = extra > 0 ? std::max(0.0, extra - rules_.slack) : extra;
    if (unpaid > 0 && !rules_.mayOverspend) continue;
    tryType(member, type, rules_.price * unpaid);
  }
}

void MoveFinder::tryType(std::optional<int> member, std::size_t type, double penalty) {
  if (!gatherTargets(member, type, openWorth_ - penalty - best_.gain)) return;
  const double now = (member ? state_->members()[*member].loss : 0) + penalty;

  trials_.size = 0;
  if (problem_->snappers.empty()) {
    drawCandidates(member, type);
  } else {
    scatterTrials(member, type);
  }
  problem_->coverage().score(targets_, trials_);

  // Corners are worth little and slow to find, so only a move that could still be the best gets
  // them.
  std::optional<std::span<const Point>> corners;
  int heldNow = 0;
  for (std::size_t i = 0; i < trials_.size; ++i) {
    double gain = trials_.score[i] - now;
    const Station trial{{trials_.x[i], trials_.y[i]}, type};
    if (gain + rules_.cornerWorth <= best_.gain || state_->reaches(trial, pivot_) != approaching_) {
      continue;
    }
    if (member && rules_.cornerWorth > 0) {
      if (!corners) {
        corners = corners_.cornersOf(*state_, *member);
        heldNow = countHeld(*problem_, *corners, state_->members()[*member].station);
      }
      gain += rules_.cornerWorth * (countHeld(*problem_, *corners, trial) - heldNow);
    }
    if (gain > best_.gain && isAllowed(member, trial.position)) best_ = {member, trial, gain};
  }
}

/// Returns false as soon as it is clear that the move would lose `mayLose` or more.
bool MoveFinder::gatherTargets(std::optional<int> member, std::size_t type, double mayLose) {
  if (mayLose <= 0) return false;
  const double range = problem_->rangeOf(type);
  const double within = approaching_ ? 2 * range - pivot_.margin : kInfinity;
  const Metric metric = problem_->metric();
  const std::vector<Witness>& witnesses = state_->witnesses();
  targets_.clear();
  const auto offer = [&](const Witness& witness, int others) {
    const double worth = witness.worthAfter(others);
    if (worth == 0) return;
    if (metric.isWithin(witness.point - pivot_.point, within - witness.margin)) {
      targets_.push_back({witness.point, range - witness.margin, worth});
    } else if (worth > 0) {
      mayLose -= worth;
    }
  };

  const Member* mover = member ? &state_->members()[*member] : nullptr;
  for (const int i : open_) {
    const Witness& witness = witnesses[i];
    if (mover == nullptr || witness.count == 0 || !state_->reaches(mover->station, witness)) {
      offer(witness, witness.count);
    }
  }
  if (mover != nullptr) {
    for (const int i : mover->witnesses) {
      if (mayLose <= 0) return false;
      offer(witnesses[i], witnesses[i].count - 1);
    }
  }
  return mayLose > 0;
}

/// Scatters trials around the end of the shortest move that mends the pivot. For a new or distant
/// station, scatters them around the pivot itself.
void MoveFinder::scatterTrials(std::optional<int> member, std::size_t type) {
  const Metric metric = problem_->metric();
  const Snapper& snapper = problem_->snappers[type];
  const double range = problem_->rangeOf(type);
  const double goal = range - pivot_.margin + (approaching_ ? -1 : 1) * kTolerance / 4;
  const auto mend = [&](std::span<Point> positions) {
    if (approaching_) return problem_->coverage().aimAt(pivot_.point, goal, positions);
    pushAway(metric, pivot_.point, goal, positions);
  };
  const Point from = member ? state_->members()[*member].station.position : pivot_.point;
  const bool local = member && metric.length(from - pivot_.point) <= 2.5 * range;
  Point centre = local ? from : pivot_.point;
  if (local) mend({&centre, 1});
  const double spread = local ? range : 2 * range;

  const Point* offsets = &scatter()[random_->below(kScatterSize)];
  std::array<Point, kTrials> aims;
  aims[0] = centre;
  for (std::size_t i = 1; i < kTrials; ++i) aims[i] = centre + spread * offsets[i];
  mend(std::span(aims).subspan(1));
  snapper.snapAll(aims, [&](Point legal) { trials_.add(legal); });

  // Where legal ground is barely in range, the scatter is likely to miss it.
  if (best_.gain == -kInfinity && approaching_ && !local) {
    if (const auto nearest =
            problem_->model.positions[type].nearest(pivot_.point, range + kTolerance)) {
      trials_.add(nearest->nearestTo(pivot_.point));
    }
  }
}

/// All that mend the pivot, or a fair sample where there are too many.
void MoveFinder::drawCandidates(std::optional<int> member, std::size_t type) {
  const double range = problem_->rangeOf(type) + kTolerance;
  const Box near =
      Box::around(approaching_ ? pivot_.point : state_->members()[*member].station.position, range);
  std::size_t seen = 0;
  problem_->model.positions[type].forEachCandidateIn(near, [&](int, Point position) {
    if (state_->reaches({position, type}, pivot_) != approaching_) return;
    // The shuffle also breaks ties between equal scores at random.
    const std::size_t place = random_->below(++seen);
    if (trials_.size < Trials::kCapacity) {
      trials_.add({trials_.x[place], trials_.y[place]});
    } else if (place >= Trials::kCapacity) {
      return;
    }
    trials_.x[place] = position.x;
    trials_.y[place] = position.y;
  });
}

bool MoveFinder::isAllowed(std::optional<int> member, Point position) const {
  if (!region_->admits(position)) return false;
  // A lone type that only ever moves to uncovered ground cannot land on another station.
  if (problem_->site.redundancy == 1 && problem_->types().size() == 1 && approaching_) return true;
  const double apart = problem_->model.separation();
  bool crowded = false;
  state_->memberIndex().forEachIn(Box::around(position, apart), [&](int other, Point at) {
    crowded = crowded || (other != member && length(at - position) < apart);
  });
  return !crowded;
}

}  // namespace stationlayout::search
