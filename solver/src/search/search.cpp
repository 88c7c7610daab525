#include "search/search.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "search/construction.h"
#include "search/demand.h"
#include "search/full_cover.h"
#include "search/mending.h"
#include "search/overlap.h"
#include "search/partial_cover.h"

namespace stationlayout::search {
namespace {

Work workFor(Effort effort) {
  if (effort == Effort::fast) return {.stepsPerStation = 500, .starts = 2};
  if (effort == Effort::balanced) return {.stepsPerStation = 5000, .starts = 4};
  return {.stepsPerStation = 45000, .starts = 8, .margin = 0.0006};
}

/// Owns what a `Problem` refers to.
class ProblemOwner {
 public:
  ProblemOwner(const SiteModel& model, const AttainableNeed& attainable, Watch& watch)
      : model_(model),
        attainable_(attainable),
        allExisting_(reachesOf(model.site), model.area.bounds(), longestRange(model.site)) {
    const Site& site = model.site;
    for (std::size_t type = 0; type < site.types.size() && !site.candidates; ++type) {
      snappers_.emplace_back(model.raster, model.raster.legal[type].cells, site.types[type].range,
                             watch);
    }
  }

  Problem problem(std::optional<int> maxOverlap) const {
    return {model_.site, model_, attainable_, snappers_, maxOverlap, allExisting_};
  }

 private:
  static std::vector<Reach> reachesOf(const Site& site) {
    std::vector<Reach> reaches;
    reaches.reserve(site.existing.size());
    for (const auto& station : site.existing) reaches.push_back({station.position, station.range});
    return reaches;
  }

  const SiteModel& model_;
  const AttainableNeed& attainable_;
  FixedStations allExisting_;
  std::vector<Snapper> snappers_;
};

/// The very layout that a run with this type alone would give, if it covers as much ground as all
/// the types can and might cost less than `toBeat`.
std::optional<std::vector<Station>> singleTypeLayout(const Problem& mixed, std::size_t type,
                                                     double toBeat, const Work& work) {
  // The raster has the footprints in it already.
  const Site& all = mixed.site;
  const Site site{.area = all.area,
                  .shape = all.shape,
                  .types = {all.types[type]},
                  .existing = all.existing,
                  .candidates = all.candidates,
                  .redundancy = all.redundancy,
                  .separation = all.separation,
                  .allowed = all.allowed};
  const SiteRaster& shared = mixed.model.raster;
  const SiteRaster raster{shared.grid, shared.touched, {shared.legal[type]}, shared.standing};
  const SiteModel model(site, mixed.coverage(), raster);
  Watch& watch = *work.watch;
  const AttainableNeed attainable = findAttainableNeed(model, watch);
  if (attainable.conflict) return {};
  const Need& need = attainable.need;

  // Each need rounds its unreachable ground outwards, on a grid of its own.
  const auto groundOf = [](const Need& of, const CellSet& cells) {
    return cells.cellCount() * of.grid().cellSize * of.grid().cellSize;
  };
  const Need& wanted = mixed.need();
  if (groundOf(need, need.unreachable()) >
      groundOf(wanted, wanted.withWholeFringe(wanted.unreachable()))) {
    return {};
  }

  const ProblemOwner owner(model, attainable, watch);
  const Problem problem = owner.problem({});
  auto starts = makeStarts(problem, work);
  if (toBeat < kInfinity) {
    const auto bound = provenBound(model, need, starts.front().size(), Effort::fast, watch);
    if (*bound * problem.leastCost() >= toBeat) return {};
  }
  std::vector<Station> stations = coverFully(problem, std::move(starts), {}, work).stations;
  for (Station& station : stations) station.type = type;
  return stations;
}

/// With several types, the search starts from the best single one, so it never ends up dearer.
std::vector<std::vector<Station>> startsOf(const Problem& problem, const Work& work) {
  std::optional<std::vector<Station>> best;
  for (std::size_t i = 0; i < problem.types().size() && problem.types().size() > 1; ++i) {
    const double toBeat = best ? problem.costOf(*best) : kInfinity;
    Work alone = work;
    alone.to = (work.from + work.to) / 2;
    const auto single = singleTypeLayout(problem, problem.types()[i], toBeat, alone);
    if (!single) continue;
    std::vector<Station> completed = complete(problem, *single, *work.watch);
    if (problem.costOf(completed) < toBeat) best = std::move(completed);
  }
  if (best) return {std::move(*best)};
  return makeStarts(problem, work);
}

Layout findFullCover(const ProblemOwner& owner, const Options& options, std::optional<Effort> proof,
                     Work work) {
  const Problem uncapped = owner.problem({});
  auto starts = startsOf(uncapped, work);
  // Each step tries every type, and the single types have had their share of the work.
  work.stepsPerStation /= uncapped.types().size();
  if (!options.maxOverlap) return coverFully(uncapped, std::move(starts), proof, work);

  // A cover with few stations overlaps little, so it is the best start for a capped one.
  const Problem capped = owner.problem(options.maxOverlap);
  const Layout uncappedCover = coverFully(uncapped, std::move(starts), {}, work.part(0, 0.2));
  return coverFully(capped, {meetOverlapCap(capped, uncappedCover.stations, work)}, proof,
                    work.part(0.4, 1));
}

Layout findPartialCover(const ProblemOwner& owner, const Options& options, const Work& work) {
  const Problem problem = owner.problem(options.maxOverlap);
  const bool countsArea = problem.site.demand.empty();
  // A step of the annealer scores many more witnesses than one of the witness search, unless the
  // demand is points and the positions are candidates.
  Work annealing = work.part(0.2, 1);
  if (!problem.site.candidates || shareError(problem.site) > 0) annealing.stepsPerStation /= 4;

  std::vector<Station> start;
  try {
    start = findFullCover(owner, options, {}, work.part(0, 0.2)).stations;
    // Where nearly all of the area is asked for, the search for a full cover beats the annealer,
    // which sees only samples.
    const bool nearlyAll = options.maxStations ? *options.maxStations >= 0.96 * start.size()
                                               : *options.targetShare >= 0.9995;
    if (countsArea && nearlyAll) {
      start = coverFully(problem, {std::move(start)}, {}, work.part(0.2, 0.8)).stations;
      if (options.maxStations ? *options.maxStations >= std::ssize(start)
                              : *options.targetShare >= 1) {
        Layout layout;
        layout.shares = sharesOfParts(problem, start, annealing);
        layout.stations = std::move(start);
        return layout;
      }
    }
  } catch (const Error& error) {
    // The cap or the separation may rule out a full cover and still allow a partial one.
    if (error.kind != Error::Kind::noLayoutFound) throw;
  }
  return coverPartly(problem, start, options, annealing);
}

}  // namespace

Layout findLayout(const SiteModel& model, const AttainableNeed& attainable, const Options& options,
                  Watch& watch) {
  const ProblemOwner owner(model, attainable, watch);
  if (options.maxOverlap) checkExistingOverlap(owner.problem(options.maxOverlap));
  Work work = workFor(options.effort);
  work.seed = options.seed;
  work.from = 0.05;
  work.watch = &watch;
  // Redundancy multiplies both the stations and the cost of a step.
  work.stepsPerStation /= model.site.redundancy * (model.site.redundancy + 1) / 2.0;
  if (options.maxStations || options.targetShare) {
    return findPartialCover(owner, options, work);
  }
  return findFullCover(owner, options, options.effort, work);
}

Repair findRepair(const SiteModel& model, const AttainableNeed& attainable,
                  std::span<const PlannedStation> planned, const Options& options, Watch& watch) {
  const ProblemOwner owner(model, attainable, watch);
  Work work = workFor(options.effort);
  work.seed = options.seed;
  work.from = 0.05;
  work.watch = &watch;
  return mend(owner.problem({}), planned, work);
}

}  // namespace stationlayout::search
