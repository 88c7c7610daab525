#include "search/cover_plan.h"

#include <utility>

#include "bounds/proven_bound.h"
#include "search/construction.h"
#include "search/full_cover.h"
#include "search/overlap.h"

namespace stationlayout::search {
namespace {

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
    const double known = problem.costOf(starts.front());
    if (bounds::costOfCover(model, need, known, Effort::fast, watch) >= toBeat) return {};
  }
  std::vector<Station> stations = coverFully(problem, std::move(starts), {}, work);
  for (Station& station : stations) station.type = type;
  return stations;
}

/// With several types, the search starts from the best single one, so it never ends up dearer.
std::vector<std::vector<Station>> startsOf(const Problem& problem, const Work& work) {
  std::optional<std::vector<Station>> best;
  const bool triesEachType = problem.types().size() > 1 && !problem.model.isForDemand;
  for (std::size_t i = 0; triesEachType && i < problem.types().size(); ++i) {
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

}  // namespace

Layout findFullCover(const Problem& problem, std::optional<Effort> proof, Work work) {
  Problem uncapped = problem;
  uncapped.maxOverlap.reset();
  auto starts = startsOf(uncapped, work);
  // Each step tries every type, and the single types have had their share of the work.
  work.stepsPerStation /= problem.types().size();
  if (problem.maxOverlap) {
    // A cover with few stations overlaps little, so it is the best start for a capped one.
    const auto cover = coverFully(uncapped, std::move(starts), {}, work.part(0, 0.2));
    starts = {meetOverlapCap(problem, cover, work)};
    work = work.part(0.4, 1);
  }
  double bound = 0;
  const auto prove = [&](double known) {
    if (proof)
      bound = bounds::costOfCover(problem.model, problem.need(), known, *proof, *work.watch);
    // Costs that differ only by rounding are equal.
    return bound * (1 + 1e-9);
  };
  Layout layout{.stations = coverFully(problem, std::move(starts), prove, work)};
  if (proof) bounds::setBound(problem.site, bound, layout);
  return layout;
}

}  // namespace stationlayout::search
