#include "search/demand.h"

#include <map>
#include <utility>

#include "model/demand_model.h"
#include "run/parallel.h"

namespace stationlayout::search {
namespace {

/// About 280 to a disc. With fewer, the layout fits the samples and not the ground. Against 174.25
/// stations for a share ("Tuning" in docs/search.md), 34 gave 176.75 and 233 gave 174.5.
constexpr int kSamplesPerTile = 89;
constexpr double kFewestSamples = 3000;

/// A golden-ratio lattice in each tile. It has no rows for a station's outline to line up with.
std::vector<Point> scatterOver(const TiledArea& area, double perSquareMetre) {
  constexpr double kGolden = 0.6180339887498949;
  std::vector<Point> points;
  for (const Piece& tile : area.tiles()) {
    const double wanted = perSquareMetre * tile.box.width() * tile.box.height();
    const int count = std::clamp(floorToCell(wanted + 0.5), 0, 100 * kSamplesPerTile);
    for (int i = 0; i < count; ++i) {
      const Point at = tile.box.min + Point{tile.box.width() * (i + 0.5) / count,
                                            tile.box.height() * std::fmod((i + 0.5) * kGolden, 1)};
      if (tile.edges.empty() || area.outline().encloses(at)) points.push_back(at);
    }
  }
  if (points.empty() && !area.tiles().empty()) points.push_back(area.tiles().front().inner());
  return points;
}

void addEvenly(std::span<const Point> points, double share, std::vector<Sample>& samples) {
  for (const Point point : points) samples.push_back({point, share / points.size()});
}

/// One sample at the centre of weight of each cell.
std::vector<Sample> pooled(std::span<const Sample> samples, const Grid& grid) {
  std::map<std::pair<CellIndex, CellIndex>, Sample> ofCell;
  for (const Sample& sample : samples) {
    const Point at = grid.toCells(sample.point);
    Sample& pool = ofCell[{floorToCell(at.y), floorToCell(at.x)}];
    pool.share += sample.share;
    pool.point = pool.point + sample.share / pool.share * (sample.point - pool.point);
  }
  std::vector<Sample> pools;
  pools.reserve(ofCell.size());
  for (const auto& [cell, pool] : ofCell) pools.push_back(pool);
  return pools;
}

/// The length of the line at `y` that lies within `outline`, and how much of that is covered.
std::pair<double, double> measureRow(const Problem& problem, const Outline& outline,
                                     const FixedStations& reaches, double y) {
  const std::vector<double> crossings = outline.crossingsAt(y);
  if (crossings.empty()) return {};
  std::vector<Reach> near;
  reaches.appendNear({{crossings.front(), y}, {crossings.back(), y}}, near);

  // A change of 0 is a crossing of the outline.
  std::vector<std::pair<double, int>> changes;
  changes.reserve(crossings.size() + 2 * near.size());
  for (const double x : crossings) changes.emplace_back(x, 0);
  std::vector<std::pair<double, double>> stretches;
  stretches.reserve(near.size());
  for (const Reach& reach : near) problem.coverage().appendStretches(reach, y, stretches);
  for (const auto& [west, east] : stretches) {
    changes.emplace_back(west, 1);
    changes.emplace_back(east, -1);
  }
  std::ranges::sort(changes);
  std::pair<double, double> lengths;
  bool inside = false;
  int count = 0;
  for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
    inside = inside != (changes[i].second == 0);
    count += changes[i].second;
    const double stretch = inside ? changes[i + 1].first - changes[i].first : 0;
    lengths.first += stretch;
    if (count >= problem.site.redundancy) lengths.second += stretch;
  }
  return lengths;
}

/// The midpoint rule, on rows that no vertex and no reach's top or bottom lies within.
double shareOfPolygons(const Problem& problem, const Outline& outline, const FixedStations& reaches,
                       Watch& watch) {
  const Site& site = problem.site;
  const Box& bounds = outline.bounds();
  std::vector<Reach> near;
  reaches.appendNear(bounds, near);
  const auto reachesAll = [&](const Reach& reach) {
    return problem.coverage().holdsAll(reach, bounds);
  };
  if (std::ranges::count_if(near, reachesAll) >= site.redundancy) return 1;
  if (std::ssize(near) < site.redundancy) return 0;

  std::vector<double> levels;
  for (const Segment& edge : outline.edges()) levels.push_back(edge.from.y);
  for (const Reach& reach : near) {
    for (const double y : {reach.centre.y - reach.range, reach.centre.y + reach.range}) {
      levels.push_back(std::clamp(y, bounds.min.y, bounds.max.y));
    }
  }
  std::ranges::sort(levels);
  const double rowHeight = std::min(shortestRange(site) / 200, bounds.height() / 64);
  double whole = 0;
  double covered = 0;
  for (std::size_t i = 0; i + 1 < levels.size(); ++i) {
    const double height = levels[i + 1] - levels[i];
    if (height == 0 || outline.crossingsAt(levels[i] + height / 2).empty()) continue;
    watch.throwIfCancelled();
    const int rows = ceilToCell(height / rowHeight);
    for (int row = 0; row < rows; ++row) {
      const auto [inside, reached] =
          measureRow(problem, outline, reaches, levels[i] + (row + 0.5) * height / rows);
      whole += inside * height / rows;
      covered += reached * height / rows;
    }
  }
  return whole > 0 ? covered / whole : 0;
}

double shareOf(const Problem& problem, const Demand& demand, const FixedStations& reaches,
               Watch& watch) {
  if (!isPoint(demand))
    return shareOfPolygons(problem, Outline({&demand.place, 1}), reaches, watch);
  const Point point = pointOf(demand);
  return reaches.countReaching(problem.coverage(), point, kTolerance) >= problem.site.redundancy
             ? 1
             : 0;
}

}  // namespace

std::vector<Sample> sampleDemand(const Problem& problem, Watch& watch) {
  const Site& site = problem.site;
  const TiledArea& area = problem.model.area;
  const double range = problem.rangeOf(problem.types().front());
  const double usualDensity = kSamplesPerTile / (range * range);
  std::vector<Sample> samples;
  if (site.demand.empty()) {
    const double density = std::max(usualDensity, kFewestSamples / areaOf(site.area));
    addEvenly(scatterOver(area, density), 1, samples);
    return samples;
  }

  const double total = totalWeight(site);
  for (const Demand& demand : site.demand) {
    if (demand.weight == 0) continue;
    watch.throwIfCancelled();
    const double share = demand.weight / total;
    if (!isPoint(demand)) {
      const double density = std::max(usualDensity, kFewestSamples * share / areaOf(demand.place));
      addEvenly(scatterOver(TiledArea({&demand.place, 1}, range), density), share, samples);
    } else {
      samples.push_back({pointOf(demand), share});
    }
  }
  if (samples.size() <= 3 * std::max(kFewestSamples, usualDensity * areaOf(site.area))) {
    return samples;
  }
  return pooled(samples, {area.bounds().min, range / 12});
}

double coveredShare(const Problem& problem, std::span<const Station> stations, Watch& watch) {
  const Site& site = problem.site;
  std::vector<Reach> all = problem.model.existing.all();
  for (const Station& station : stations) all.push_back(problem.reachOf(station));
  const FixedStations reaches(std::move(all), problem.model.area.bounds(), longestRange(site));
  if (site.demand.empty()) {
    return shareOfPolygons(problem, problem.model.area.outline(), reaches, watch);
  }
  std::vector<double> weights(site.demand.size());
  parallelBatches(weights.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      weights[i] = site.demand[i].weight * shareOf(problem, site.demand[i], reaches, watch);
  });
  double covered = 0;
  for (const double weight : weights) covered += weight;
  return covered / totalWeight(site);
}

double shareError(const Site& site) { return isAllPoints(site) ? 0 : 1e-4; }

}  // namespace stationlayout::search
