#include "paper/checkerboard.h"

#include <atomic>

#include "paper/cell_program.h"
#include "run/parallel.h"

namespace stationlayout::paper {
namespace {

Choice leastCoverOf(const Rect& cell, const DiscreteProblem& problem, Watch& watch) {
  const Choice near = problem.positionsIn(cell.grown(problem.range()));
  std::vector<Rect> squares;
  squares.reserve(near.size());
  for (const std::size_t position : near) squares.push_back(problem.square(position));
  Choice chosen = coverCell(cell, squares, watch).value().chosen;
  for (std::size_t& index : chosen) index = near[index];
  return chosen;
}

}  // namespace

CheckerboardCover coverByCheckerboard(const DiscreteProblem& problem, Watch& watch) {
  const Tiling& cells = problem.cells();
  std::vector<Choice> covers(cells.size());
  std::atomic<std::size_t> done = 0;
  parallelFor(cells.size(), [&](std::size_t cell) {
    covers[cell] = leastCoverOf(cells[cell], problem, watch);
    watch.report(0.9 * static_cast<double>(++done) / static_cast<double>(cells.size()));
  });

  Choice chosen;
  for (const Choice& cover : covers) chosen.insert(chosen.end(), cover.begin(), cover.end());
  std::ranges::sort(chosen);
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return {chosen, (cells.columns() > 1 ? 2 : 1) * (cells.rows() > 1 ? 2 : 1)};
}

}  // namespace stationlayout::paper
