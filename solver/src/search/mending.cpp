#include "search/mending.h"

#include <array>
#include <set>
#include <tuple>

#include "search/construction.h"
#include "search/witness_search.h"

namespace stationlayout::search {
namespace {

/// How many of the planned stations around an added one may move to save it.
struct Pool {
  std::size_t size = 0;
  bool takesSurveyed = false;
};

/// The least disturbing come first.
constexpr std::array<Pool, 6> kPools{
    {{0, false}, {8, false}, {30, false}, {8, true}, {30, true}, {80, true}}};
/// Stations that are added or moved already take part in a search within this many ranges.
constexpr double kLooseWithin = 6;
/// One mending makes many searches, so each gets this share of the effort's steps, but no fewer
/// than those of the least effort.
constexpr double kShareOfSteps = 0.2;
constexpr double kLeastStepsPerStation = 500;

class Mender {
 public:
  Mender(const Problem& problem, std::span<const PlannedStation> planned, const Work& work)
      : problem_(problem), planned_(planned), work_(work), random_(work.seed) {}

  Repair run() {
    closeGaps();
    for (std::size_t i = 0; i < kPools.size(); ++i) {
      saveAddedStations(kPools[i]);
      work_.report(0.1 * (i + 1), slots_.size());
    }
    sendStationsHome();
    return matched();
  }

 private:
  /// A station of the layout. It is *loose* if it is added or moved.
  struct Slot {
    Station station;
    /// The planned station at whose place it stands.
    std::optional<std::size_t> home;
  };
  using Indices = std::vector<std::size_t>;

  Point positionOf(std::size_t slot) const { return slots_[slot].station.position; }

  Reach reachOf(const Slot& slot) const {
    Reach reach = problem_.reachOf(slot.station);
    if (slot.home && planned_[*slot.home].isSurveyed) reach.range += problem_.site.tolerance;
    return reach;
  }

  /// Gives each station that stands at one of these planned places its home.
  void add(std::span<const Station> stations, Indices homes) {
    for (const Station& station : stations) {
      const auto home = std::ranges::find_if(homes, [&](std::size_t i) {
        return planned_[i].station.position == station.position &&
               planned_[i].station.type == station.type;
      });
      slots_.push_back({station, home == homes.end() ? std::nullopt : std::optional(*home)});
      if (home != homes.end()) homes.erase(home);
    }
  }

  void closeGaps() {
    std::vector<Station> start;
    Indices homes;
    // Those that must move go first, as a later station pushes out any that is too near it.
    for (const PlannedStation& planned : planned_) {
      const auto [position, type, candidate] = planned.station;
      const auto legal =
          planned.mustMove ? problem_.model.positions[type].nearest(position) : std::nullopt;
      if (legal) start.push_back({legal->nearestTo(position), type});
    }
    for (std::size_t i = 0; i < planned_.size(); ++i) {
      if (planned_[i].mustMove) continue;
      start.push_back(planned_[i].station);
      homes.push_back(i);
    }
    add(complete(problem_, start, *work_.watch), homes);
    // One that was pushed out is no less a station.
    for (const std::size_t i : vacantHomes()) {
      if (slots_.size() < planned_.size()) placeNear(i);
    }
  }

  bool isCrowded(Point position, std::optional<std::size_t> apartFrom = {}) const {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const bool isNear = length(positionOf(i) - position) < problem_.model.separation();
      if (isNear && !slots_[i].home && i != apartFrom) return true;
    }
    return false;
  }

  void placeNear(std::size_t home) {
    const Station& station = planned_[home].station;
    if (!planned_[home].mustMove && !isCrowded(station.position))
      return slots_.push_back({station, home});
    const double separation = problem_.model.separation();
    const auto isFree = [&](Point position) {
      return std::ranges::none_of(slots_, [&](const Slot& slot) {
        return length(slot.station.position - position) < separation;
      });
    };
    std::optional<Point> best;
    problem_.model.positions[station.type].offer(
        station.position, problem_.rangeOf(station.type), 1, [&](Point position) {
          const bool isNearer =
              !best || length(position - station.position) < length(*best - station.position);
          if (isNearer && isFree(position)) best = position;
          return true;
        });
    if (best) slots_.push_back({{*best, station.type}});
  }

  Indices vacantHomes() const {
    std::vector<bool> isTaken(planned_.size());
    for (const Slot& slot : slots_) {
      if (slot.home) isTaken[*slot.home] = true;
    }
    Indices vacant;
    for (std::size_t i = 0; i < planned_.size(); ++i) {
      if (!isTaken[i]) vacant.push_back(i);
    }
    return vacant;
  }

  /// The loose stations near `centre` and the pool's planned ones, the nearest first.
  Indices around(Point centre, Pool pool) const {
    Indices order(slots_.size());
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
    std::ranges::stable_sort(order, {},
                             [&](std::size_t i) { return length(positionOf(i) - centre); });
    Indices chosen;
    std::size_t passed = 0;
    for (const std::size_t i : order) {
      const std::optional<std::size_t> home = slots_[i].home;
      const bool isNear =
          length(positionOf(i) - centre) <= kLooseWithin * longestRange(problem_.site);
      if (home ? passed++ < pool.size && (pool.takesSurveyed || !planned_[*home].isSurveyed)
               : isNear)
        chosen.push_back(i);
    }
    return chosen;
  }

  /// Searches for one station fewer in place of the `free` ones, and takes them if it finds them.
  /// With `returning`, that planned station is back, and the first of `free` makes way for it.
  bool saveOneOf(const Indices& free, std::optional<std::size_t> returning = {}) {
    std::set<int> tiles;
    std::vector<Station> start;
    Indices homes;
    for (const std::size_t i : free) {
      problem_.model.area.forEachTileIn(reachOf(slots_[i]).bounds().grown(kTolerance),
                                        [&](int tile) { tiles.insert(tile); });
      if (!returning || i != free.front()) start.push_back(slots_[i].station);
      if (slots_[i].home) homes.push_back(*slots_[i].home);
    }
    std::vector<Slot> others;
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      if (std::ranges::count(free, i) == 0) others.push_back(slots_[i]);
    }
    if (returning) others.push_back({planned_[*returning].station, returning});
    std::optional<std::vector<Station>> found;
    if (tiles.empty()) {
      found.emplace(start.begin(), start.begin() + std::ssize(free) - 1);
    } else {
      found = searchWith(others, {tiles.begin(), tiles.end()}, start, returning.has_value());
    }
    if (!found || found->size() + 1 != free.size()) return false;
    slots_ = std::move(others);
    add(*found, homes);
    return true;
  }

  std::optional<std::vector<Station>> searchWith(std::span<const Slot> fixed,
                                                 std::vector<int> tiles,
                                                 std::span<const Station> start, bool keepsCount) {
    std::vector<Reach> reaches;
    reaches.reserve(fixed.size());
    for (const Slot& slot : fixed) reaches.push_back(reachOf(slot));
    const Region region(problem_, std::move(tiles), std::move(reaches),
                        problem_.model.area.bounds().grown(kInfinity));
    WitnessSearch search(problem_, region, start, work_.margin, random_.next());
    const double steps = std::max(kLeastStepsPerStation, kShareOfSteps * work_.stepsPerStation);
    const double enough =
        problem_.costOf(start) - (keepsCount ? -1e-9 : 0.5) * problem_.leastCost();
    search.run(static_cast<std::int64_t>(steps) * std::ssize(start), enough, *work_.watch);
    return search.best();
  }

  void saveAddedStations(Pool pool) {
    // A search that has failed speaks for all the loose stations that were near its middle.
    std::set<std::pair<double, double>> tried;
    const auto keyOf = [](const Slot& slot) {
      return std::pair(slot.station.position.x, slot.station.position.y);
    };
    while (slots_.size() > planned_.size() && !work_.watch->shouldStop()) {
      const auto next = std::ranges::find_if(
          slots_, [&](const Slot& slot) { return !slot.home && !tried.contains(keyOf(slot)); });
      if (next == slots_.end()) return;
      const Indices free = around(next->station.position, pool);
      if (saveOneOf(free)) continue;
      for (std::size_t i = 0; i <= free.size() / 2; ++i) tried.insert(keyOf(slots_[free[i]]));
      tried.insert(keyOf(*next));
    }
  }

  /// Surveyed stations first, then those that have moved least.
  void sendStationsHome() {
    Indices homes = vacantHomes();
    std::erase_if(homes, [&](std::size_t i) { return planned_[i].mustMove; });
    std::vector<double> distances(planned_.size());
    for (const std::size_t i : homes) {
      const Indices near = around(planned_[i].station.position, {});
      if (!near.empty()) distances[i] = length(positionOf(near[0]) - planned_[i].station.position);
    }
    std::ranges::stable_sort(
        homes, {}, [&](std::size_t i) { return std::pair(!planned_[i].isSurveyed, distances[i]); });
    constexpr std::size_t kMostFree = 16;
    for (std::size_t done = 0; done < homes.size() && !work_.watch->shouldStop(); ++done) {
      const Point place = planned_[homes[done]].station.position;
      Indices free = around(place, {});
      free.resize(std::min(free.size(), kMostFree));
      if (!free.empty() && !isCrowded(place, free.front())) saveOneOf(free, homes[done]);
      work_.report(0.6 + 0.4 * done / homes.size(), slots_.size());
    }
  }

  /// Gives each vacant place a loose station, the nearest pairs first. The others are added.
  Repair matched() const {
    Repair result;
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    const Indices vacant = vacantHomes();
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      result.layout.stations.push_back(slots_[i].station);
      result.origins.push_back(slots_[i].home);
      for (const std::size_t home : slots_[i].home ? Indices() : vacant)
        pairs.emplace_back(length(positionOf(i) - planned_[home].station.position), i, home);
    }
    std::ranges::sort(pairs);
    std::set<std::size_t> matchedHomes;
    for (const auto& [distance, slot, home] : pairs) {
      if (!result.origins[slot] && matchedHomes.insert(home).second) result.origins[slot] = home;
    }
    return result;
  }

  const Problem& problem_;
  std::span<const PlannedStation> planned_;
  const Work& work_;
  Random random_;
  std::vector<Slot> slots_;
};

}  // namespace

Repair mend(const Problem& problem, std::span<const PlannedStation> planned, const Work& work) {
  return Mender(problem, planned, work).run();
}

}  // namespace stationlayout::search
