// `polygonsOf`: the outlines of a raster, traced along the ends of its runs.
//
// Run n has two sides, each one cell long: 2n is its left side, walked down, and 2n + 1 its right
// side, walked up. The cells are then always on the walker's left.
#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "engine/base/tasks.h"
#include "engine/geometry/disjoint_sets.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::engine {
namespace {

using Runs = std::span<const CellRun>;

bool isRight(std::size_t side) { return side % 2 == 1; }

int columnOf(Runs runs, std::size_t side) {
  return isRight(side) ? runs[side / 2].end : runs[side / 2].begin;
}

/// A grid line: the runs from `below` to `above` lie under it, and those from there to `end` on it.
struct Seam {
  std::size_t below;
  std::size_t above;
  std::size_t end;
};

std::vector<Seam> seamsOf(Runs runs) {
  std::vector<Seam> seams;
  std::size_t previous = 0;
  for (std::size_t begin = 0, end = 0; begin < runs.size(); previous = begin, begin = end) {
    while (end < runs.size() && runs[end].row == runs[begin].row) ++end;
    if (runs[previous].row + 1 == runs[begin].row) {
      seams.push_back({previous, begin, end});
    } else {
      seams.push_back({previous, begin, begin});
      seams.push_back({begin, begin, end});
    }
  }
  seams.push_back({previous, runs.size(), runs.size()});
  return seams;
}

void joinAcross(Runs runs, const Seam& seam, DisjointSets& groups) {
  for (std::size_t low = seam.below, high = seam.above; low < seam.above && high < seam.end;) {
    if (runs[low].begin < runs[high].end && runs[high].begin < runs[low].end) {
      groups.join(low, high);
    }
    ++(runs[low].end < runs[high].end ? low : high);
  }
}

/// From west to east, the sides that end on a seam pair up: one arrives, the other leaves.
void linkAcross(Runs runs, const Seam& seam, DisjointSets& groups, std::vector<std::size_t>& next) {
  std::size_t low = 2 * seam.below;
  std::size_t high = 2 * seam.above;
  const auto lowComesFirst = [&] {
    if (low == 2 * seam.above || high == 2 * seam.end) return high == 2 * seam.end;
    if (columnOf(runs, low) != columnOf(runs, high)) {
      return columnOf(runs, low) < columnOf(runs, high);
    }
    // Cells that touch at a corner. Within one group the outline crosses over, or a ring would
    // touch itself.
    return isRight(low) != (groups.first(low / 2) == groups.first(high / 2));
  };
  while (low < 2 * seam.above || high < 2 * seam.end) {
    const std::size_t west = lowComesFirst() ? low++ : high++;
    const std::size_t east = lowComesFirst() ? low++ : high++;
    if (isRight(west) == (west < 2 * seam.above)) {
      next[west] = east;
    } else {
      next[east] = west;
    }
  }
}

Ring walk(const Raster& raster, const std::vector<std::size_t>& next, std::size_t side,
          std::vector<bool>& walked) {
  Ring ring;
  for (; !walked[side]; side = next[side]) {
    walked[side] = true;
    const int from = columnOf(raster.runs, side);
    const int to = columnOf(raster.runs, next[side]);
    if (from == to) continue;
    const int row = raster.runs[side / 2].row + (isRight(side) ? 1 : 0);
    for (const int column : {from, to}) {
      ring.push_back(
          {raster.origin.x + raster.cellSize * column, raster.origin.y + raster.cellSize * row});
    }
  }
  return ring;
}

}  // namespace

std::vector<Polygon> polygonsOf(const Raster& raster, const Control& control) {
  const Tasks tasks(control);
  const std::vector<Seam> seams = seamsOf(raster.runs);
  DisjointSets groups(raster.runs.size());
  std::vector<std::size_t> next(2 * raster.runs.size());
  for (const Seam& seam : seams) {
    tasks.checkpoint();
    joinAcross(raster.runs, seam, groups);
  }
  for (const Seam& seam : seams) {
    tasks.checkpoint();
    linkAcross(raster.runs, seam, groups, next);
  }

  std::vector<Polygon> polygons;
  std::vector<std::size_t> polygonOfGroup(raster.runs.size());
  std::vector<bool> walked(next.size());
  for (std::size_t side = 0; side < next.size(); ++side) {
    tasks.checkpoint(side);
    if (walked[side]) continue;
    const std::size_t group = groups.first(side / 2);
    // A group's very first side lies on its shell.
    if (side == 2 * group) {
      polygonOfGroup[group] = polygons.size();
      polygons.emplace_back();
    }
    polygons[polygonOfGroup[group]].rings.push_back(walk(raster, next, side, walked));
  }
  return polygons;
}

}  // namespace stationlayout::engine
