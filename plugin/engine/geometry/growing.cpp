#include "engine/geometry/growing.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace stationlayout::engine {

Raster grownByCells(Raster raster, int steps) {
  for (int done = 0; done < steps;) {
    // All is at least this thick by now, so the shifted copies leave no rows out.
    const int step = std::min(steps - done, 2 * done + 1);
    std::vector<CellRun> copies;
    for (const int shift : {-step, 0, step}) {
      for (const auto [row, begin, end] : raster.runs)
        copies.push_back({row + shift, begin - step, end + step});
    }
    std::ranges::sort(copies, {}, [](const CellRun& run) { return std::pair(run.row, run.begin); });
    std::vector<CellRun>& runs = raster.runs;
    runs.clear();
    for (const CellRun& run : copies) {
      if (runs.empty() || runs.back().row < run.row || runs.back().end < run.begin)
        runs.push_back(run);
      runs.back().end = std::max(runs.back().end, run.end);
    }
    done += step;
  }
  return raster;
}

}  // namespace stationlayout::engine
