#include "bounds/patch.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace stationlayout::bounds {
namespace {

double gapBetween(Metric metric, const Box& a, const Box& b) {
  const Box shared = a.intersection(b);
  return metric.length({std::max(0.0, -shared.width()), std::max(0.0, -shared.height())});
}

/// For each box, the lowest index among the boxes that gaps of at most `link` chain it to.
std::vector<std::size_t> chain(const std::vector<Box>& boxes, Metric metric, double link,
                               double Point::* axis, Watch& watch) {
  std::vector<std::size_t> leader(boxes.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto root = [&](std::size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  std::vector<std::size_t> order = leader;
  std::ranges::sort(order, {}, [&](std::size_t i) { return boxes[i].min.*axis; });
  for (auto a = order.begin(); a != order.end(); ++a) {
    watch.throwIfCancelled();
    for (auto b = a + 1; b != order.end(); ++b) {
      if (boxes[*b].min.*axis - boxes[*a].max.*axis > link) break;
      if (gapBetween(metric, boxes[*a], boxes[*b]) > link) continue;
      const auto [first, second] = std::minmax({root(*a), root(*b)});
      leader[second] = first;
    }
  }
  for (std::size_t i = 0; i < leader.size(); ++i) leader[i] = root(i);
  return leader;
}

}  // namespace

std::vector<Patch> splitIntoPatches(const Site& site, const Coverage& coverage, Watch& watch) {
  const double range = site.types.front().range + kSlack;
  const Box whole = boundsOf(site.area);
  std::vector<Box> boxes(site.area.size());
  std::ranges::transform(site.area, boxes.begin(), [](const Polygon& p) { return boundsOf(p); });
  const auto longerAxis = whole.width() > whole.height() ? &Point::x : &Point::y;
  // A station outside the area may serve two parts that are two ranges apart.
  const double link = (site.allowed ? 2 : 1) * range + kSlack;
  const auto leader = chain(boxes, coverage.metric(), link, longerAxis, watch);

  std::vector<Patch> patches(site.area.size(), Patch{.traits = coverage.traits(), .range = range});
  for (std::size_t i = 0; i < site.area.size(); ++i) {
    if (areaOf(site.area[i]) <= 0) continue;
    Patch& patch = patches[leader[i]];
    patch.polygons.push_back(site.area[i]);
    patch.box.include(boxes[i].min);
    patch.box.include(boxes[i].max);
  }
  std::erase_if(patches, [](const Patch& patch) { return patch.polygons.empty(); });
  return patches;
}

Grid latticeOver(const Patch& patch, int steps) {
  return {patch.box.min, (patch.range + kTolerance) / steps};
}

CellSet pointsInside(const Patch& patch, const Grid& lattice) {
  std::vector<CellRun> runs;
  std::vector<std::pair<CellIndex, double>> crossings;
  for (const Polygon& polygon : patch.polygons) {
    crossings.clear();
    forEachEdge(polygon, [&](Point from, Point to) {
      const Point low = lattice.toCells(from.y < to.y ? from : to);
      const Point high = lattice.toCells(from.y < to.y ? to : from);
      for (CellIndex row = ceilToCell(low.y); row < high.y; ++row) {
        crossings.emplace_back(row, low.x + (row - low.y) / (high.y - low.y) * (high.x - low.x));
      }
    });
    std::ranges::sort(crossings);
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
      const auto [row, left] = crossings[i];
      runs.push_back({row, ceilToCell(left), floorToCell(crossings[i + 1].second) + 1});
    }
  }
  return CellSet(std::move(runs));
}

}  // namespace stationlayout::bounds
