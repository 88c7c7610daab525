#include "search/search.h"

#include <cstdio>
#include <ctime>
#include <numeric>

#include "search/construction.h"
#include "search/lattice.h"
#include "search/tune.h"
#include "search/witness_search.h"

namespace stationlayout::search {

Layout findLayout(const Supply& supply, Requirement& requirement, const Options& options,
                  const Prover& prove, Watch& watch) {
  const Site& site = supply.site;
  std::vector<Snapper> snappers;
  for (std::size_t type = 0; type < site.types.size() && !site.candidates; ++type) {
    snappers.emplace_back(supply.terrain, supply.terrain.footings[type].legal,
                          site.types[type].range, watch);
  }
  std::vector<std::size_t> types(site.types.size());
  std::iota(types.begin(), types.end(), 0);
  const Problem problem{site,           supply, requirement, snappers, types, options.maxOverlap,
                        supply.existing};
  const auto lattices =
      fittedLattices(problem, site.types[0].range * TUNE("SHRINK", 0.97), 1 + TUNE("LATTICE", 0));
  const auto start = construct(problem, lattices.back(), &requirement, watch);
  const Region region = Region::whole(problem);
  WitnessSearch search(problem, region, start, options.seed);
  const bool trace = TUNE("TRACE", 0) > 0;
  if (trace) std::printf("lattice %zu start %zu |", lattices.back().size(), start.size());
  std::int64_t done = 0;
  const auto t0 = std::clock();
  for (std::int64_t upTo = TUNE("STEPS", 100000) / 27; upTo <= TUNE("STEPS", 100000); upTo *= 3) {
    search.run(upTo - done, 0, watch);
    done = upTo;
    if (trace) std::printf(" %g", search.bestCost());
  }
  if (trace)
    std::printf(" | w=%zu %.2fus\n", search.cover().witnesses().size(),
                1.0 * (std::clock() - t0) / done);
  Layout layout;
  layout.stations = *search.best();
  if (!trace) layout.lowerBound = prove(static_cast<int>(layout.stations.size()));
  return layout;
}

}  // namespace stationlayout::search
