#include "search/search.h"

#include <utility>

#include "search/construction.h"
#include "search/cover_plan.h"
#include "search/full_cover.h"
#include "search/goal_plan.h"
#include "search/mending.h"
#include "search/overlap.h"

namespace stationlayout::search {
namespace {

Work workFor(Effort effort) {
  if (effort == Effort::fast) return {.stepsPerStation = 500, .starts = 2};
  if (effort == Effort::balanced) return {.stepsPerStation = 5000, .starts = 4};
  return {.stepsPerStation = 45000, .starts = 8, .margin = 0.0006};
}

Work workFor(const Options& options, Watch& watch) {
  Work work = workFor(options.effort);
  work.seed = options.seed;
  work.from = 0.05;
  work.watch = &watch;
  return work;
}

/// Redundancy multiplies both the stations and the cost of a step.
Work perLayer(Work work, const Site& site) {
  work.stepsPerStation /= site.redundancy * (site.redundancy + 1) / 2.0;
  return work;
}

/// Free placement of one layer makes its gains early or not at all. Scarce positions and further
/// rules make them late too.
bool gainsEarly(const Problem& problem) {
  const Site& site = problem.site;
  return !site.candidates && !site.allowed && site.redundancy == 1 && site.types.size() == 1 &&
         !problem.maxOverlap;
}

}  // namespace

Layout findLayout(const SiteModel& model, const AttainableNeed& attainable, const Options& options,
                  Watch& watch, const DemandModel* demand) {
  const ProblemOwner owner(model, attainable, watch);
  const Problem problem = owner.problem(options.maxOverlap);
  if (options.maxOverlap) checkExistingOverlap(problem);
  Work work = perLayer(workFor(options, watch), model.site);
  if (!options.maxStations && !options.targetShare) {
    work.isThrifty = options.effort == Effort::balanced && gainsEarly(problem);
    return findFullCover(problem, options.effort, work);
  }
  // The cap holds on all of the area, which a cover of the demand does not inspect.
  const Problem whole =
      demand != nullptr && !options.maxOverlap ? owner.problemOf(*demand) : problem;
  return findForGoal(problem, whole, options, work);
}

std::vector<Station> findCoverWithin(const SiteModel& model, const AttainableNeed& attainable,
                                     std::span<const Station> hint, const Options& options,
                                     double share, Watch& watch) {
  const ProblemOwner owner(model, attainable, watch);
  const Problem problem = owner.problem({});
  const Work work = perLayer(workFor(options, watch), model.site).part(0, share);
  auto starts = makeStarts(problem, work);
  if (!hint.empty()) {
    std::vector<Station> hinted = complete(problem, hint, watch);
    if (starts.size() > 1 || hinted.size() < starts.back().size())
      starts.back() = std::move(hinted);
  }
  const double enough = (*options.maxStations + 0.5) * problem.leastCost();
  return coverFully(problem, std::move(starts), [&](double) { return enough; }, work);
}

Repair findRepair(const SiteModel& model, const AttainableNeed& attainable,
                  std::span<const PlannedStation> planned, const Options& options, Watch& watch) {
  const ProblemOwner owner(model, attainable, watch);
  return mend(owner.problem({}), planned, workFor(options, watch));
}

}  // namespace stationlayout::search
