#include "search/overlap.h"

#include "search/witness_search.h"

namespace stationlayout::search {

void checkExistingOverlap(const Problem& problem) {
  FlawFinder finder(problem.model, problem.need());
  std::vector<Reach> reaches;
  for (const Piece& tile : problem.model.area.tiles()) {
    reaches.clear();
    problem.allExisting.appendNear(tile.box, reaches);
    if (const auto overlap = finder.deepestOverlap(tile, reaches, *problem.maxOverlap)) {
      throw Error({Error::Cause::existingExceedOverlapCap}, overlap);
    }
  }
}

std::vector<Station> meetOverlapCap(const Problem& problem, std::span<const Station> cover,
                                    const Work& work) {
  constexpr int kAttempts = 32;
  constexpr double kGrowthPerAttempt = 0.01;
  // Even a fast run tries this hard, since giving up costs the user the whole layout.
  constexpr double kLeastSteps = 1e5;
  const Region region = Region::whole(problem);
  WitnessSearch search(problem, region, cover, work.margin, work.seed);
  const double steps = std::max(kLeastSteps, work.stepsPerStation * cover.size());
  const double anyCost = std::numeric_limits<double>::max();
  for (int attempt = 0; attempt < kAttempts && !search.best(); ++attempt) {
    search.run(static_cast<std::int64_t>(steps / kAttempts), anyCost, *work.watch);
    search.raiseBudget(
        std::max(kGrowthPerAttempt * problem.costOf(cover), problem.leastCost() / 3));
  }
  if (search.best()) return *search.best();

  std::optional<Point> where;
  if (const SearchState& last = search.state(); !last.violated().empty()) {
    where = last.witnesses()[last.violated().front()].point;
  }
  throw Error({Error::Cause::noLayoutWithinOverlapCap}, where);
}

}  // namespace stationlayout::search
