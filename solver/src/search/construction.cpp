#include "search/construction.h"

#include <deque>
#include <numeric>

#include "search/cover.h"
#include "search/flaw_finder.h"
#include "search/random.h"

namespace stationlayout::search {
namespace {

/// How often the gaps of one tile may push other stations aside, before the tile settles for fewer.
constexpr int kEvictionsBeforeSettling = 40;
constexpr int kEvictionsBeforeFailing = 1000;

class Builder {
 public:
  Builder(const Problem& problem, Requirement* lenient, Watch& watch)
      : problem_(problem),
        ground_(problem.supply.ground),
        lenient_(lenient),
        watch_(watch),
        cover_(problem, ground_.bounds()),
        finder_(problem.site.shape, ground_, problem.requirement),
        pending_(ground_.tiles().size()),
        evictions_(ground_.tiles().size()) {
    std::iota(pending_.begin(), pending_.end(), 0);
  }

  void plant(Point point) {
    watch_.throwIfCancelled();
    const std::size_t type = problem_.types.front();
    const auto legal = problem_.supply.positions[type].nearest(point, problem_.rangeOf(type));
    if (!legal) return;
    const Point position = legal->nearestTo(point);
    if (!isServedAlready(position) && crowding(position).empty()) cover_.add({position, type});
  }

  void keep(const Station& station) { cover_.add(station); }

  std::vector<Station> closeGaps() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const int tile = pending_.front();
      while (const std::optional<Point> gap = deepestGap(ground_.tiles()[tile])) {
        watch_.throwIfCancelled();
        close(*gap, evictions_[tile]);
      }
    }
    return cover_.stations();
  }

 private:
  bool isServedAlready(Point position) const {
    const Site& site = problem_.site;
    return problem_.supply.existing.countReaching(site.shape, position, 0) >= site.redundancy;
  }

  int countReaching(Point point) const {
    return static_cast<int>(std::ranges::count_if(zones_, [&](const Zone& zone) {
      return length(problem_.site.shape, zone.centre - point) <= zone.range + kTolerance / 4;
    }));
  }

  std::optional<Point> deepestGap(const Piece& tile) {
    const Box near = tile.box.grown(shortestRange(problem_.site) / 2);
    zones_.clear();
    problem_.supply.existing.appendNear(near, zones_);
    cover_.memberIndex().forEachIn(near.grown(longestRange(problem_.site)), [&](int i, Point) {
      zones_.push_back(problem_.zoneOf(cover_.members()[i].station));
    });
    return finder_.deepestGap(tile, zones_);
  }

  /// The members too near `position`, last first.
  std::vector<int> crowding(Point position) const {
    const double apart = problem_.separation();
    std::vector<int> members;
    cover_.memberIndex().forEachIn(Box::around(position, apart), [&](int member, Point at) {
      if (length(Shape::circle, at - position) < apart) members.push_back(member);
    });
    std::ranges::sort(members, std::greater());
    return members;
  }

  void close(Point gap, int& evictions) {
    const std::vector<Station> options = optionsFor(gap);
    const auto free = std::ranges::find_if(
        options, [&](const Station& option) { return crowding(option.position).empty(); });
    if (free != options.end()) return cover_.add(*free);

    const int count = countReaching(gap);
    const bool stuck = options.empty() || evictions >= kEvictionsBeforeSettling;
    if (stuck && count > 0 && lenient_ != nullptr) return lenient_->settleFor(count, gap);
    if (options.empty() || ++evictions > kEvictionsBeforeFailing) {
      throw Error({Error::Cause::noLayoutWithSeparation}, gap);
    }
    const Station chosen = options[random_.below(options.size())];
    for (const int member : crowding(chosen.position)) evict(member);
    cover_.add(chosen);
  }

  /// Stations that would reach `gap`, best first. Most often the first is free and is the only one.
  std::vector<Station> optionsFor(Point gap) const {
    std::vector<Station> options;
    for (const std::size_t type : problem_.types) {
      const Positions& positions = problem_.supply.positions[type];
      const double range = problem_.rangeOf(type);
      const auto nearest = positions.nearest(gap, range + kTolerance / 3);
      if (!nearest) continue;
      options.push_back({nearest->nearestTo(gap), type});
      if (crowding(options.back().position).empty()) break;
      const auto first = std::ssize(options);
      positions.offer({gap, range}, range / 32, [&](Point position) {
        options.push_back({position, type});
        return true;
      });
      std::stable_sort(options.begin() + first, options.end(), [&](const auto& a, const auto& b) {
        return length(Shape::circle, a.position - gap) < length(Shape::circle, b.position - gap);
      });
    }
    return options;
  }

  void evict(int member) {
    const Zone zone = problem_.zoneOf(cover_.members()[member].station);
    ground_.forEachTileIn(Box::around(zone.centre, zone.range + kTolerance),
                          [&](int tile) { pending_.push_back(tile); });
    cover_.remove(member);
  }

  const Problem& problem_;
  const Ground& ground_;
  Requirement* lenient_;
  Watch& watch_;
  Cover cover_;
  FlawFinder finder_;
  Random random_{1};
  std::deque<int> pending_;
  std::vector<int> evictions_;
  std::vector<Zone> zones_;
};

}  // namespace

std::vector<Station> construct(const Problem& problem, std::span<const Point> lattice,
                               Requirement* lenient, Watch& watch) {
  Builder builder(problem, lenient, watch);
  for (const Point point : lattice) builder.plant(point);
  return builder.closeGaps();
}

std::vector<Station> complete(const Problem& problem, std::span<const Station> stations,
                              Requirement* lenient, Watch& watch) {
  Builder builder(problem, lenient, watch);
  for (const Station& station : stations) builder.keep(station);
  return builder.closeGaps();
}

}  // namespace stationlayout::search
