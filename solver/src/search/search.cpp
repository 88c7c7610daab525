#include "search/search.h"

#include <numeric>
#include <utility>

#include "proven_bound.h"
#include "search/construction.h"
#include "search/demand.h"
#include "search/full_cover.h"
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
class Setting {
 public:
  Setting(const Supply& supply, const Requirement& requirement, Watch& watch)
      : supply_(supply),
        requirement_(requirement),
        allExisting_(zonesOf(supply.site), supply.ground.bounds(), longestRange(supply.site)) {
    const Site& site = supply.site;
    for (std::size_t type = 0; type < site.types.size() && !site.candidates; ++type) {
      snappers_.emplace_back(supply.terrain, supply.terrain.footings[type].legal,
                             site.types[type].range, watch);
    }
  }

  Problem problem(std::optional<int> maxOverlap) const {
    const Site& site = supply_.site;
    std::vector<std::size_t> types(site.types.size());
    std::iota(types.begin(), types.end(), 0);
    std::ranges::stable_sort(types, {}, [&](std::size_t type) {
      return site.types[type].cost / (site.types[type].range * site.types[type].range);
    });
    return {site, supply_, requirement_, snappers_, std::move(types), maxOverlap, allExisting_};
  }

 private:
  static std::vector<Zone> zonesOf(const Site& site) {
    std::vector<Zone> zones;
    zones.reserve(site.existing.size());
    for (const auto& station : site.existing) zones.push_back({station.position, station.range});
    return zones;
  }

  const Supply& supply_;
  const Requirement& requirement_;
  FixedZones allExisting_;
  std::vector<Snapper> snappers_;
};

/// The very layout that a run with this type alone would give, if it covers as much ground as all
/// the types can and might cost less than `toBeat`.
std::optional<std::vector<Station>> singleTypeLayout(const Problem& mixed, std::size_t type,
                                                     double toBeat, const Work& work) {
  // The terrain has the footprints in it already.
  const Site& all = mixed.site;
  const Site site{.area = all.area,
                  .shape = all.shape,
                  .types = {all.types[type]},
                  .existing = all.existing,
                  .candidates = all.candidates,
                  .redundancy = all.redundancy,
                  .separation = all.separation};
  const Terrain& shared = mixed.supply.terrain;
  const Terrain terrain{shared.grid, shared.touched, {shared.footings[type]}};
  const Supply supply(site, terrain);
  Watch& watch = *work.watch;
  Requirement requirement(supply, watch);

  // Each requirement rounds its unreachable ground outwards, on a grid of its own.
  const auto groundOf = [](const Requirement& of, const CellSet& cells) {
    return cells.cellCount() * of.grid().cellSize * of.grid().cellSize;
  };
  const Requirement& wanted = mixed.requirement;
  if (groundOf(requirement, requirement.unreachable()) >
      groundOf(wanted, wanted.withWholeFringe(wanted.unreachable()))) {
    return {};
  }

  const Setting setting(supply, requirement, watch);
  const Problem problem = setting.problem({});
  auto starts = makeStarts(problem, requirement, work);
  if (toBeat < kInfinity) {
    const auto bound = provenBound(supply, requirement, starts.front().size(), Effort::fast, watch);
    if (*bound * problem.leastCost() >= toBeat) return {};
  }
  std::vector<Station> stations = coverFully(problem, std::move(starts), {}, work).stations;
  for (Station& station : stations) station.type = type;
  return stations;
}

/// With several types, the search starts from the best single one, so it never ends up dearer.
std::vector<std::vector<Station>> startsOf(const Problem& problem, Requirement& requirement,
                                           const Work& work) {
  std::optional<std::vector<Station>> best;
  for (std::size_t i = 0; i < problem.types.size() && problem.types.size() > 1; ++i) {
    const double toBeat = best ? problem.costOf(*best) : kInfinity;
    Work alone = work;
    alone.to = (work.from + work.to) / 2;
    const auto single = singleTypeLayout(problem, problem.types[i], toBeat, alone);
    if (!single) continue;
    std::vector<Station> completed = complete(problem, *single, &requirement, *work.watch);
    if (problem.costOf(completed) < toBeat) best = std::move(completed);
  }
  if (best) return {std::move(*best)};
  return makeStarts(problem, requirement, work);
}

Layout findFullCover(const Setting& setting, Requirement& requirement, const Options& options,
                     std::optional<Effort> proof, Work work) {
  const Problem uncapped = setting.problem({});
  auto starts = startsOf(uncapped, requirement, work);
  // Each step tries every type, and the single types have had their share of the work.
  work.stepsPerStation /= uncapped.types.size();
  if (!options.maxOverlap) return coverFully(uncapped, std::move(starts), proof, work);

  // A lean cover overlaps little, so it is the nearest thing to a capped one.
  const Problem capped = setting.problem(options.maxOverlap);
  const Layout lean = coverFully(uncapped, std::move(starts), {}, work.part(0, 0.2));
  return coverFully(capped, {meetOverlapCap(capped, lean.stations, work)}, proof,
                    work.part(0.4, 1));
}

Layout findPartialCover(const Setting& setting, Requirement& requirement, const Options& options,
                        const Work& work) {
  const Problem problem = setting.problem(options.maxOverlap);
  const bool countsArea = problem.site.demand.empty();
  // But for points served from candidates, a step of the annealer scores many more witnesses.
  Work annealing = work.part(0.2, 1);
  if (!problem.site.candidates || shareError(problem.site) > 0) annealing.stepsPerStation /= 4;

  std::vector<Station> start;
  try {
    start = findFullCover(setting, requirement, options, {}, work.part(0, 0.2)).stations;
    // Where nearly all is asked for, the search for all of it does better than samples can.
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

Layout findLayout(const Supply& supply, Requirement& requirement, const Options& options,
                  Watch& watch) {
  const Setting setting(supply, requirement, watch);
  if (options.maxOverlap) checkExistingOverlap(setting.problem(options.maxOverlap));
  Work work = workFor(options.effort);
  work.seed = options.seed;
  work.from = 0.05;
  work.watch = &watch;
  // Redundancy multiplies both the stations and the cost of a step.
  work.stepsPerStation /= supply.site.redundancy * (supply.site.redundancy + 1) / 2.0;
  if (options.maxStations || options.targetShare) {
    return findPartialCover(setting, requirement, options, work);
  }
  return findFullCover(setting, requirement, options, options.effort, work);
}

}  // namespace stationlayout::search
