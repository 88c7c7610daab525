#include "bounds/lower_bound.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "bounds/area.h"
#include "bounds/certificate.h"
#include "bounds/least_need.h"
#include "bounds/packing.h"
#include "bounds/patch.h"
#include "bounds/weights.h"
#include "run/parallel.h"

namespace stationlayout::bounds {
namespace {

/// One pass of the set-cover bound. Its cost for each station grows as rounds * steps³.
struct Level {
  int steps = 0;
  int rounds = 0;
};

/// Only tells whether the real levels could beat the other bounds.
constexpr Level kTrialLevel{8, 100};
/// `fast` takes the first, `balanced` two, and `thorough` all.
constexpr std::array<Level, 3> kLevels{{{28, 160}, {40, 280}, {64, 800}}};
/// At most what the first level gains over the trial. Four cities gave 0.93 to 1.04.
constexpr double kGainOverTrial = 1.06;
/// About 250 MB.
constexpr std::size_t kMostTiles = 2048;

/// A patch, and what is known of it so far.
struct PatchBound {
  const Patch* patch = nullptr;
  int bound = 0;
  /// An optimistic estimate of the set-cover bound on an infinitely fine lattice. It proves
  /// nothing.
  double estimate = kInfinity;
};

int totalOf(std::span<const PatchBound> patches) {
  int total = 0;
  for (const PatchBound& patch : patches) total += patch.bound;
  return total;
}

int quickBound(const Patch& patch, const LeastNeed& needs, Watch& watch) {
  const int bound = std::max(areaBound(patch, needs), packingBound(patch, needs, watch));
  return patch.traits.liesInDisc ? std::max(bound, hexagonBound(patch, needs, watch)) : bound;
}

/// By what factor a lattice falls short of the true linear program, as measured on real cities.
double latticeLoss(const Patch& patch, Level level) {
  return 1 + (patch.traits.isBox ? 0.5 : 2) / level.steps;
}

bool isWorthTrying(const PatchBound& known, Level level) {
  const Patch& patch = *known.patch;
  const bool anyStationCoversAll =
      patch.traits.metric.length(patch.box.max - patch.box.min) <= patch.range;
  return !anyStationCoversAll && SetCover::tilesFor(patch, level.steps) <= kMostTiles &&
         known.estimate / latticeLoss(patch, level) > known.bound;
}

CellSet candidateCells(const Problem& problem) {
  std::vector<CellRun> runs;
  for (const std::size_t index : problem.raster.legal.front().candidates) {
    runs.push_back(cellOf((*problem.site.candidates)[index], problem.waivedGrid));
  }
  return CellSet(std::move(runs));
}

void makeEstimate(PatchBound& known, const LeastNeed& needs, const PossiblePositions& positions,
                  Watch& watch) {
  if (!isWorthTrying(known, kLevels.front())) return;
  const SetCover cover(*known.patch, needs, positions, kTrialLevel.steps, watch);
  const auto weights = findWeights(cover, kTrialLevel.rounds, watch);
  known.estimate =
      weights ? cover.worth(*weights) * kGainOverTrial * latticeLoss(*known.patch, kLevels.front())
              : 0;
}

/// Requires `positions` that hold every safe position.
void raise(PatchBound& known, Level level, const LeastNeed& needs,
           const PossiblePositions& positions, Watch& watch) {
  if (!isWorthTrying(known, level) || watch.shouldStop()) return;
  const SetCover cover(*known.patch, needs, positions, level.steps, watch);
  auto weights = findWeights(cover, level.rounds, watch);
  if (!weights) return;
  // The lattice is exact for squares, so that parts of a cell would tell nothing new.
  const int parts = known.patch->traits.isBox ? 1 : 4;
  for (int pass = 0; pass < 2 && !watch.shouldStop(); ++pass) {
    certify(cover, *weights, parts, watch);
    known.bound = std::max(known.bound, roundedUp(cover.worth(*weights)));
  }
  known.estimate = cover.worth(*weights) * latticeLoss(*known.patch, level);
}

void raiseBySetCover(std::vector<PatchBound>& patches, const LeastNeed& needs, int knownCount,
                     std::span<const Level> levels, Watch& watch) {
  const Problem& problem = needs.problem();
  const bool onCandidates = problem.site.candidates.has_value();
  const Grid grid = onCandidates ? problem.waivedGrid : problem.raster.grid;
  CellSet possible = onCandidates ? candidateCells(problem) : CellSet();

  // Finding every safe position takes a pass over all footprints. The legal cells do for an
  // estimate.
  const PossiblePositions legal{grid, onCandidates ? possible : problem.raster.legal.front().cells};
  parallelFor(patches.size(),
              [&](std::size_t i) { makeEstimate(patches[i], needs, legal, watch); });
  const auto mayImprove = [&](const PatchBound& known) {
    return std::ranges::any_of(levels, [&](Level level) { return isWorthTrying(known, level); });
  };
  if (std::ranges::none_of(patches, mayImprove) || watch.shouldStop()) return;
  if (!onCandidates) possible = possiblySafeCells(problem.site, problem.raster, watch);

  for (const Level level : levels) {
    if (totalOf(patches) >= knownCount) return;
    parallelFor(patches.size(),
                [&](std::size_t i) { raise(patches[i], level, needs, {grid, possible}, watch); });
  }
}

}  // namespace

int lowerBound(const Problem& problem, int knownCount, Effort effort, Watch& watch) {
  const LeastNeed needs(problem);
  const std::vector<Patch> parts = splitIntoPatches(problem.site, problem.coverage, watch);
  std::vector<PatchBound> patches(parts.size());
  parallelFor(parts.size(), [&](std::size_t i) {
    patches[i] = {&parts[i], quickBound(parts[i], needs.within(parts[i].box), watch)};
  });
  if (totalOf(patches) < knownCount && !watch.shouldStop()) {
    const std::size_t levels = effort == Effort::fast ? 1 : effort == Effort::balanced ? 2 : 3;
    raiseBySetCover(patches, needs, knownCount, std::span(kLevels).first(levels), watch);
  }
  return totalOf(patches);
}

}  // namespace stationlayout::bounds
