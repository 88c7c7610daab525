#include "search/goal_plan.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "search/cover_plan.h"
#include "search/demand.h"
#include "search/full_cover.h"
#include "search/partial_cover.h"

namespace stationlayout::search {
namespace {

class GoalPlan {
 public:
  GoalPlan(const Problem& problem, const Problem& whole, const Options& options, const Work& work)
      : problem_(problem), whole_(whole), options_(options), work_(work) {}

  Layout withinBudget() const {
    const int budget = *options_.maxStations;
    const auto cover = openingCover([&](int count) { return budget >= 0.96 * count; });
    Layout layout =
        cover && isWholeCounted() && budget >= std::ssize(*cover) && leavesNothing()
            ? withShares({.stations = *cover})
            : coverPartly(problem_, cover.value_or(Stations()), options_, 0, annealing());
    layout.bestPossibleShare =
        bounds::shareForBudget(problem_.model, budget, options_.effort, *work_.watch);
    return layout;
  }

  Layout reachingTarget() const {
    const double target = *options_.targetShare;
    if (target >= 1 && isWholeCounted()) {
      if (auto layout = tryCover(options_.effort, work_.part(0, 0.8))) return withShares(*layout);
    }
    const auto cover = openingCover([&](int) { return target >= 0.9995; });
    double bound = bounds::costOfShare(problem_.model, target, options_.effort, *work_.watch);
    Layout layout = coverPartly(problem_, cover.value_or(Stations()), options_, bound, annealing());
    const double achieved = coveredShare(problem_, layout.stations, *work_.watch);
    if (achieved < target - 1e-12) {
      // Where the target is out of reach, slivers of the fringe are not worth a station each.
      if (cover && whole_.model.isForDemand) {
        layout = withShares({.stations = *cover});
        bounds::boundCover(whole_.model, whole_.need(), options_.effort, *work_.watch, layout);
        return layout;
      }
      const double sure = achieved - shareError(problem_.site);
      bound = bounds::costOfShare(problem_.model, sure, options_.effort, *work_.watch);
    }
    bounds::setBound(problem_.site, bound, layout);
    return layout;
  }

 private:
  using Stations = std::vector<Station>;

  bool isWholeCounted() const { return whole_.model.isForDemand || problem_.site.demand.empty(); }
  /// Whether a further station could gain no demand in a fringe.
  bool leavesNothing() const {
    return !whole_.model.isForDemand || whole_.need().unreachable().empty();
  }

  /// The cap or the separation may rule out a full cover and still allow a partial one.
  std::optional<Layout> tryCover(std::optional<Effort> proof, const Work& work) const {
    try {
      return findFullCover(whole_, proof, work);
    } catch (const Error& error) {
      if (error.kind != Error::Kind::noLayoutFound) throw;
      return {};
    }
  }

  /// Where nearly all is asked for, the search for a full cover beats the annealer, which sees only
  /// samples. It then gets most of the work.
  template <typename Test>
  std::optional<Stations> openingCover(const Test& isNearlyAll) const {
    std::optional<Layout> cover = tryCover({}, work_.part(0, 0.2));
    if (!cover) return {};
    if (!isWholeCounted() || !isNearlyAll(std::ssize(cover->stations))) return cover->stations;
    return coverFully(whole_, {std::move(cover->stations)}, {}, work_.part(0.2, 0.8));
  }

  /// A step of the annealer scores many more witnesses than one of the witness search, unless the
  /// demand is points and the positions are candidates.
  Work annealing() const {
    Work work = work_.part(0.2, 1);
    if (!problem_.site.candidates || !isAllPoints(problem_.site)) work.stepsPerStation /= 4;
    return work;
  }

  Layout withShares(Layout layout) const {
    layout.shares = sharesOfParts(problem_, layout.stations, annealing());
    return layout;
  }

  const Problem& problem_;
  const Problem& whole_;
  const Options& options_;
  Work work_;
};

}  // namespace

Layout findForGoal(const Problem& problem, const Problem& whole, const Options& options,
                   const Work& work) {
  const GoalPlan plan(problem, whole, options, work);
  return options.maxStations ? plan.withinBudget() : plan.reachingTarget();
}

}  // namespace stationlayout::search
