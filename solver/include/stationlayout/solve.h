// The fewest stations that cover a site, none within its setback of a footprint.
//
//   Site site{.area = {Polygon{{{{0, 0}, {900, 0}, {900, 600}, {0, 600}}}}}};
//   Layout layout = solve(site);
//
// A layout is safe, and covers all of the area but unreachable ground and its fringe. It is not
// promised to be optimal unless its count equals its lower bound. The same site and options give
// the same layout on any number of threads, unless the run is ended early.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "stationlayout/control.h"
#include "stationlayout/geometry.h"
#include "stationlayout/method.h"
#include "stationlayout/site.h"

namespace stationlayout {

/// Ground within this share of the (shortest) range of unreachable ground may stay uncovered.
inline constexpr double kFringe = 0.05;

/// An amount of work for each station, not a time.
enum class Effort { fast, balanced, thorough };

struct Station;

struct Options {
  Method method = Method::search;
  Effort effort = Effort::balanced;
  std::uint64_t seed = 1;
  /// Seconds after which the run acts as on `Request::keepBest`.
  std::optional<double> timeLimit;

  /// Cover the most demand with at most this many new stations.
  std::optional<int> maxStations;
  /// Cover this share of the demand, in (0, 1], with the fewest. Excludes `maxStations`.
  /// A share of 1 serves all of `Site::demand` but for `Survey::unreachableDemand` and its fringe.
  std::optional<double> targetShare;
  /// No point of the area may be in range of more stations than this, existing ones included.
  std::optional<int> maxOverlap;
  /// With `Site::sight`: the share that these new stations reach together with the existing ones.
  /// The target is then met by this measure, and otherwise by the search's samples, to about 0.001.
  std::function<double(std::span<const Station>)> measureShare = {};
};

/// What can be said of a site without solving it.
struct Survey {
  double resolution = 1;
  /// Whether legal positions and existing stations reach every point as often as required.
  bool feasible = true;
  /// The least range that leaves no unreachable ground; with several types, the least for the type
  /// with the smallest setback. Empty if there is no legal position.
  std::optional<double> neededRange;
  /// The cells that a grown footprint, no-go ground or a closure touches, and those that the
  /// allowed ground or the tolerance leaves out. With several types, those closed to all of them.
  Raster keepOut;
  /// Every cell that holds unreachable ground. These cells are at most 1/200 of the range wide,
  /// and may jut out of the area.
  Raster unreachable;
  /// The same for ground that fewer than `Site::redundancy` separate stations can reach, alone or
  /// while they serve the ground around it. Like all of the survey, it depends on the site only.
  Raster underReached;
  /// Indices of the candidates that are too near a building, on no-go ground or outside the area.
  std::vector<std::size_t> unusableCandidates;
  /// Every cell in `demandWindow` that holds `Site::demand` which nothing can reach, or too few
  /// stations for the redundancy. Demand that is all points has no fringe.
  Raster unreachableDemand = {};
  /// A rectangle, if there is demand. No new station reaches any outside it.
  Polygon demandWindow = {};
};

struct Station {
  Point position;
  /// An index into `Site::types`.
  std::size_t type = 0;
  /// An index into `Site::candidates`.
  std::optional<std::size_t> candidate;

  friend bool operator==(const Station&, const Station&) = default;
};

/// A count of new stations, and the share of the demand that the run could cover with them.
struct ShareAtCount {
  int stations = 0;
  double share = 0;
};

/// What the paper proves of a count: it is at most so many times an optimum on the same keep-out.
struct Guarantee {
  /// Against the best choice among the paper's candidate positions.
  std::optional<double> ofDiscreteOptimum;
  /// Against the best choice among all legal positions.
  std::optional<double> ofOptimum;
};

struct Layout {
  /// The new stations, from north to south.
  std::vector<Station> stations;
  double totalCost = 0;
  /// No safe layout of the same required ground or demand, or of the target share, has fewer new
  /// stations. Empty where none is proven, as with several types or a budget.
  std::optional<int> lowerBound;
  Guarantee guarantee;
  /// For a budget or a target share only: estimates, by rising count.
  std::vector<ShareAtCount> shares;
  /// The time limit or `Request::keepBest` cut the search short.
  bool endedEarly = false;
  Survey survey;
  /// With several types, in place of `lowerBound`: no such layout costs less.
  std::optional<double> costBound = {};
  /// With a budget: no safe layout within it covers a greater share.
  std::optional<double> bestPossibleShare = {};
};

/// A round cell size near 1/100 of the shortest range; finer for a small or thin area, and coarser
/// where `Limits` asks for it.
double defaultResolution(const Site& site);

/// Throws the `Error` that `solve` would throw for bad numbers, options that do not combine, or a
/// site past the `Limits`. It needs no footprints, so it can run before they are read.
void validate(const Site& site, const Options& options = {});

/// Throws `Error` or `Cancelled`.
Survey survey(const Site& site, const Control& control = {});

/// Throws `Error` or `Cancelled`. Unreachable ground is a result, not an error.
Layout solve(const Site& site, const Options& options = {}, const Control& control = {});

}  // namespace stationlayout
