#include "paper/spare_stations.h"

#include <utility>

namespace stationlayout::paper {

Choice withoutSpareStations(const DiscreteProblem& problem, const Choice& chosen,
                            std::span<const Rect> covered, Watch& watch) {
  std::vector<Spot> spots;
  spots.reserve(chosen.size());
  for (const std::size_t position : chosen) spots.push_back(problem.positions()[position]);
  const DiscreteProblem layout(problem.area(), problem.range(), std::move(spots));

  std::vector<bool> spare(chosen.size());
  Choice kept;
  for (std::size_t station = chosen.size(); station-- > 0;) {
    watch.throwIfCancelled();
    const Rect square = layout.square(station);
    Remainder own(square.within(layout.area()));
    for (const Rect& other : covered) own.subtract(other);
    for (const std::size_t other : layout.positionsIn(square.grown(layout.range()))) {
      if (other != station && !spare[other]) own.subtract(layout.square(other));
    }
    spare[station] = own.empty();
    if (!spare[station]) kept.push_back(chosen[station]);
  }
  return kept;
}

}  // namespace stationlayout::paper
