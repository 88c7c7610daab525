#include "search/windows.h"

#include <atomic>
#include <span>
#include <utility>

#include "run/parallel.h"
#include "search/witness_search.h"

namespace stationlayout::search {
namespace {

/// How a site is cut, and how often. More work buys both more rounds and longer ones.
struct Cutting {
  std::size_t stationsPerWindow;
  double roundsPerRootOfSteps;
};

/// A smaller window has more of its stations fixed, and too little spare overlap to save one. A
/// larger one no longer fits in the cache. On Queens with a range of 75 m, at `fast`, this gave 799
/// stations; 40 gave 825, and 400 gave 802.
constexpr Cutting kUsualCutting{150, 0.25};
/// Fewer cuts waste fewer steps, but keep fewer cores busy. On Tokyo, with the same steps, this
/// gave 870 stations; windows of 280 gave 872, and the usual cutting 876.
constexpr Cutting kThriftyCutting{600, 0.125};

struct Window {
  /// Bounded by cuts only, so open towards the outside.
  Box box;
  std::vector<int> tiles;
  std::vector<Station> stations;
};

/// Cuts `window` along tile lines into `count` that hold about as many stations each. The cuts fall
/// at random, so that no station is held fixed round after round.
void divide(const TiledArea& area, Window window, std::size_t count, Random& random,
            std::vector<Window>& windows) {
  if (count == 1 || window.stations.size() < count) return windows.push_back(std::move(window));
  Box taken;
  for (const Station& station : window.stations) taken.include(station.position);
  const auto axis = taken.width() * (0.6 + random.share()) > taken.height() * (0.6 + random.share())
                        ? &Point::x
                        : &Point::y;
  const std::size_t lowCount =
      std::clamp<std::size_t>(std::lround(count * (0.25 + random.share() / 2)), 1, count - 1);
  const double share = (lowCount + 0.3 * (random.share() - 0.5)) / count;
  std::ranges::stable_sort(window.stations, {}, [&](const Station& s) { return s.position.*axis; });
  const Point middle =
      window.stations[static_cast<std::size_t>(share * window.stations.size())].position;
  const Grid& grid = area.tileGrid();
  const double cut = grid.origin.*axis + std::round(grid.toCells(middle).*axis) * grid.cellSize;

  Window low{window.box, {}, {}};
  Window high{window.box, {}, {}};
  low.box.max.*axis = std::min(cut, window.box.max.*axis);
  high.box.min.*axis = std::max(cut, window.box.min.*axis);
  for (const int tile : window.tiles) {
    (area.tiles()[tile].box.centre().*axis < cut ? low : high).tiles.push_back(tile);
  }
  for (const Station& station : window.stations) {
    (station.position.*axis < cut ? low : high).stations.push_back(station);
  }
  divide(area, std::move(low), lowCount, random, windows);
  divide(area, std::move(high), count - lowCount, random, windows);
}

Box roomIn(const Problem& problem, const Window& window) {
  return window.box.grown(-longestRange(problem.site) - 2 * FlawFinder::kNearMiss);
}

/// Takes the stations that must stay fixed out of the windows.
std::vector<Station> takeFixed(const Problem& problem, std::span<Window> windows) {
  std::vector<Station> fixed;
  for (Window& window : windows) {
    const Box room = roomIn(problem, window);
    const auto rest = std::ranges::stable_partition(
        window.stations, [&](const Station& station) { return room.contains(station.position); });
    fixed.insert(fixed.end(), rest.begin(), rest.end());
    window.stations.erase(rest.begin(), rest.end());
  }
  return fixed;
}

void improve(const Problem& problem, Window& window, std::span<const Station> fixed,
             std::int64_t steps, std::uint64_t seed, const Work& work) {
  Watch& watch = *work.watch;
  if (window.stations.empty() || window.tiles.empty() || watch.shouldStop()) return;
  const Box near = window.box.grown(2 * longestRange(problem.site));
  std::vector<Reach> helpers;
  for (const Station& station : fixed) {
    if (near.contains(station.position)) helpers.push_back(problem.reachOf(station));
  }
  const Region region(problem, std::move(window.tiles), std::move(helpers),
                      roomIn(problem, window));
  WitnessSearch search(problem, region, window.stations, work.margin, seed);
  if (!search.best()) return;
  search.run(steps, 0, watch);
  window.stations = *search.best();
}

}  // namespace

std::vector<Station> improveInWindows(const Problem& problem, std::vector<Station> stations,
                                      double enough, const Work& work) {
  const Region whole = Region::whole(problem);
  const auto [stationsPerWindow, roundsPerRoot] = work.isThrifty ? kThriftyCutting : kUsualCutting;
  const int rounds = std::max(1, ceilToCell(std::sqrt(work.stepsPerStation) * roundsPerRoot));
  Random random(work.seed);
  for (int round = 0; round < rounds; ++round) {
    if (problem.costOf(stations) <= enough || work.watch->shouldStop()) break;
    const std::size_t before = stations.size();
    // An even number of windows with equal work keeps two cores busy to the end.
    const std::size_t count = 2 * (1 + before / (2 * stationsPerWindow));
    std::vector<Window> windows;
    divide(problem.model.area, {whole.room, whole.tiles, std::move(stations)}, count, random,
           windows);
    stations = takeFixed(problem, windows);

    const auto steps = static_cast<std::int64_t>(work.stepsPerStation / rounds * before / count);
    const std::uint64_t seed = random.next();
    std::atomic<std::size_t> done = 0;
    parallelFor(windows.size(), [&](std::size_t i) {
      improve(problem, windows[i], stations, steps, seed + i, work);
      work.report((round + 1.0 * ++done / windows.size()) / rounds, before);
    });
    for (const Window& window : windows) {
      stations.insert(stations.end(), window.stations.begin(), window.stations.end());
    }
    work.report((round + 1.0) / rounds, stations.size());
  }
  return stations;
}

}  // namespace stationlayout::search
