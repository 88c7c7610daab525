// The best single move that mends one witness.
#pragma once

#include <optional>
#include <vector>

#include "coverage/scoring.h"
#include "run/random.h"
#include "search/corner_finder.h"
#include "search/region.h"
#include "search/search_state.h"

namespace stationlayout::search {

struct Move {
  /// The member that goes to `to`; none for a station that is added.
  std::optional<int> member;
  Station to;
  /// The weight won, less the weight lost and the price of any extra cost.
  double gain = -kInfinity;
};

/// What a move may spend, and what may move.
struct MoveRules {
  /// If not, a station can only be added.
  bool membersMayMove = true;
  /// Cost that may be added for free.
  double slack = 0;
  /// Whether a move may cost more than that, for another station to go afterwards.
  bool mayOverspend = false;
  /// The weight that a unit of cost is worth.
  double price = 0;
  /// A member to try wherever it stands, besides those near the witness: usually the least useful
  /// one.
  std::optional<int> spare;
  /// What it is worth to hold each corner that `CornerFinder` names. With 0, a move that keeps
  /// every witness may open gaps between them at no loss.
  double cornerWorth = 0;
};

class MoveFinder {
 public:
  MoveFinder(const Problem& problem, const Region& region)
      : problem_(&problem), region_(&region), corners_(problem, region) {}

  /// Tries legal positions for each member near the violated witness `pivot`, and keeps the best
  /// that reaches it or, if it has too many stations, that leaves it.
  std::optional<Move> best(const SearchState& state, int pivot, const MoveRules& rules,
                           Random& random);

 private:
  void gatherOpenWitnesses();
  void gatherMembers();
  void tryMember(std::optional<int> member);
  void tryType(std::optional<int> member, std::size_t type, double penalty);
  bool gatherTargets(std::optional<int> member, std::size_t type, double mayLose);
  void scatterTrials(std::optional<int> member, std::size_t type);
  void drawCandidates(std::optional<int> member, std::size_t type);
  bool isAllowed(std::optional<int> member, Point position) const;

  const Problem* problem_;
  const Region* region_;
  CornerFinder corners_;

  // The state of one call of `best`.
  const SearchState* state_ = nullptr;
  Random* random_ = nullptr;
  MoveRules rules_;
  Witness pivot_;
  bool approaching_ = true;
  Move best_;
  /// Witnesses near the pivot to which one more station would matter.
  std::vector<int> open_;
  /// The most that they could bring together.
  double openWorth_ = 0;
  std::vector<std::pair<double, int>> nearMembers_;
  std::vector<WeightedPoint> targets_;
  Trials trials_;
};

}  // namespace stationlayout::search
