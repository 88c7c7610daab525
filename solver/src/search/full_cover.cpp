#include "search/full_cover.h"

#include <array>
#include <numeric>
#include <utility>

#include "run/parallel.h"
#include "search/construction.h"
#include "search/lattice.h"
#include "search/race.h"
#include "search/swept_strips.h"
#include "search/windows.h"

namespace stationlayout::search {
namespace {

/// A start of more stations than this is searched in windows. On Queens with a range of 75 m, at
/// `fast`, windows and one search both gave 799 stations.
constexpr std::size_t kMostInOneSearch = 400;
/// The share of the work that comes before the lower bound, which needs a good count to aim at.
/// Against 249.75 stations ("Tuning" in docs/search.md), 0.3 gave 250.25.
constexpr double kOpeningWork = 0.05;
/// The share of the work after which the worse half of the lanes is dropped. 0.05 gave 249.75 too.
constexpr double kWorkPerHeat = 0.2;
/// On Tokyo, more steps for each station gained less than one seed does over another.
constexpr double kThriftyStepsInWindows = 1200;

/// Lattices of one family are fitted for the same share of the range.
struct Pattern {
  std::vector<Point> points;
  std::size_t family;
};

/// The lattice for the whole range is best on open ground. Among buildings, a tighter one still
/// covers after its points are moved to legal ground. The search cannot build such a regular
/// pattern by itself.
std::vector<Pattern> patternsFor(const Problem& problem, std::size_t count) {
  constexpr std::array kScales = {1.0, 0.97, 0.94, 0.91};
  std::vector<Pattern> patterns;
  if (problem.coverage().traits().isBox && !problem.model.isForDemand) {
    patterns = {{sweptStrips(problem, &Point::x), 0}, {sweptStrips(problem, &Point::y), 1}};
  }
  for (const double scale : kScales) {
    const double range = scale * problem.rangeOf(problem.types().front());
    const std::size_t family = patterns.size();
    for (auto& lattice : fittedLattices(problem, range, std::max<std::size_t>(1, count / 4) + 1)) {
      if (std::ranges::find(patterns, lattice, &Pattern::points) == patterns.end()) {
        patterns.push_back({std::move(lattice), family});
      }
    }
  }
  return patterns;
}

/// Indices into `patterns`. The cheapest start comes first. But cost says little of where a start
/// will end, and favours the tightest lattices, so each family then has its turn.
std::vector<std::size_t> racingOrder(std::span<const Pattern> patterns,
                                     std::span<const double> costs) {
  std::vector<std::size_t> order(patterns.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return costs[i]; });
  std::vector<int> taken(patterns.size());
  std::vector<int> turn(patterns.size());
  for (const std::size_t i : order) turn[i] = taken[patterns[i].family]++;
  std::stable_sort(order.begin() + 1, order.end(),
                   [&](std::size_t a, std::size_t b) { return turn[a] < turn[b]; });
  return order;
}

}  // namespace

std::vector<std::vector<Station>> makeStarts(const Problem& problem, const Work& work) {
  if (problem.model.area.tiles().empty()) return {{}};
  const std::vector<Pattern> patterns = patternsFor(problem, work.starts);
  std::vector<std::vector<Station>> built(patterns.size());
  std::vector<double> costs(patterns.size());
  parallelFor(patterns.size(), [&](std::size_t i) {
    built[i] = construct(problem, patterns[i].points, *work.watch);
    costs[i] = problem.costOf(built[i]);
  });
  std::vector<std::vector<Station>> starts;
  for (const std::size_t i : racingOrder(patterns, costs)) starts.push_back(std::move(built[i]));
  starts.resize(starts.front().size() > kMostInOneSearch ? 1
                                                         : std::min(work.starts, starts.size()));
  return starts;
}

std::vector<Station> coverFully(const Problem& problem, std::vector<std::vector<Station>> starts,
                                const Enough& enoughFor, const Work& work) {
  if (problem.model.area.tiles().empty()) return {};
  const auto prove = [&](std::span<const Station> known) {
    return enoughFor ? enoughFor(problem.costOf(known)) : 0;
  };
  work.report(0, starts.front().size());

  if (starts.front().size() > kMostInOneSearch) {
    // A large site saves stations in many places at once, so it needs fewer steps for each station.
    Work lighter = work;
    lighter.stepsPerStation =
        std::min(work.stepsPerStation,
                 work.isThrifty ? kThriftyStepsInWindows : 300 + 0.6 * work.stepsPerStation);
    std::vector<Station> opened =
        improveInWindows(problem, std::move(starts.front()), 0, lighter.part(0, kOpeningWork));
    const double enough = prove(opened);
    return improveInWindows(problem, std::move(opened), enough, lighter.part(kOpeningWork, 1));
  }

  Race race(problem, starts, work);
  race.runOpening(work.part(0, kOpeningWork));
  const double enough = prove(race.best());
  double done = kOpeningWork;
  for (; race.lanes() > 2; done += kWorkPerHeat) {
    race.runHeat(work.part(done, done + kWorkPerHeat), enough);
  }
  race.runFinal(work.part(done, 1), enough);
  return race.best();
}

}  // namespace stationlayout::search
