#include "search/construction.h"

#include <deque>
#include <numeric>

#include "model/flaw_finder.h"
#include "run/random.h"
#include "search/search_state.h"

namespace stationlayout::search {
namespace {

/// How often the gaps of one tile may push other stations aside, before the tile settles for fewer.
constexpr int kEvictionsBeforeSettling = 40;
constexpr int kEvictionsBeforeFailing = 1000;

class Builder {
 public:
  Builder(const Problem& problem, Need* lenient, Watch& watch)
      : problem_(problem),
        area_(problem.model.area),
        lenient_(lenient),
        watch_(watch),
        state_(problem, area_.bounds()),
        finder_(problem.model, problem.need),
        pending_(area_.tiles().size()),
        evictions_(area_.tiles().size()) {
    std::iota(pending_.begin(), pending_.end(), 0);
  }

  void plant(Point point) {
    watch_.throwIfCancelled();
    const std::size_t type = problem_.types.front();
    const auto legal = problem_.model.positions[type].nearest(point, problem_.rangeOf(type));
    if (!legal) return;
    const Point position = legal->nearestTo(point);
    if (!isServedAlready(position) && crowding(position).empty()) state_.add({position, type});
  }

  void keep(const Station& station) { state_.add(station); }

  std::vector<Station> closeGaps() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const int tile = pending_.front();
      while (const std::optional<Point> gap = deepestGap(area_.tiles()[tile])) {
        watch_.throwIfCancelled();
        close(*gap, evictions_[tile]);
      }
    }
    return state_.stations();
  }

 private:
  bool isServedAlready(Point position) const {
    const Site& site = problem_.site;
    return problem_.model.existing.countReaching(problem_.coverage(), position, 0) >=
           site.redundancy;
  }

  int countReaching(Point point) const {
    return static_cast<int>(std::ranges::count_if(reaches_, [&](const Reach& reach) {
      return problem_.metric().length(reach.centre - point) <= reach.range + kTolerance / 4;
    }));
  }

  std::optional<Point> deepestGap(const Piece& tile) {
    const Box near = tile.box.grown(shortestRange(problem_.site) / 2);
    reaches_.clear();
    problem_.model.existing.appendNear(near, reaches_);
    state_.memberIndex().forEachIn(near.grown(longestRange(problem_.site)), [&](int i, Point) {
      reaches_.push_back(problem_.reachOf(state_.members()[i].station));
    });
    return finder_.deepestGap(tile, reaches_);
  }

  /// The members too near `position`, last first.
  std::vector<int> crowding(Point position) const {
    const double apart = problem_.separation();
    std::vector<int> members;
    state_.memberIndex().forEachIn(Box::around(position, apart), [&](int member, Point at) {
      if (length(at - position) < apart) members.push_back(member);
    });
    std::ranges::sort(members, std::greater());
    return members;
  }

  void close(Point gap, int& evictions) {
    const std::vector<Station> options = optionsFor(gap);
    const auto free = std::ranges::find_if(
        options, [&](const Station& option) { return crowding(option.position).empty(); });
    if (free != options.end()) return state_.add(*free);

    const int count = countReaching(gap);
    const bool stuck = options.empty() || evictions >= kEvictionsBeforeSettling;
    if (stuck && count > 0 && lenient_ != nullptr) return lenient_->settleFor(count, gap);
    if (options.empty() || ++evictions > kEvictionsBeforeFailing) {
      throw Error({Error::Cause::noLayoutWithSeparation}, gap);
    }
    const Station chosen = options[random_.below(options.size())];
    for (const int member : crowding(chosen.position)) evict(member);
    state_.add(chosen);
  }

  /// Stations that would reach `gap`, best first. Most often the first is free and is the only one.
  std::vector<Station> optionsFor(Point gap) const {
    std::vector<Station> options;
    for (const std::size_t type : problem_.types) {
      const Positions& positions = problem_.model.positions[type];
      const double range = problem_.rangeOf(type);
      const auto nearest = positions.nearest(gap, range + kTolerance / 3);
      if (!nearest) continue;
      options.push_back({nearest->nearestTo(gap), type});
      if (crowding(options.back().position).empty()) break;
      const auto first = std::ssize(options);
      positions.offer(gap, range, range / 32, [&](Point position) {
        options.push_back({position, type});
        return true;
      });
      std::stable_sort(options.begin() + first, options.end(), [&](const auto& a, const auto& b) {
        return length(a.position - gap) < length(b.position - gap);
      });
    }
    return options;
  }

  void evict(int member) {
    const Reach reach = problem_.reachOf(state_.members()[member].station);
    area_.forEachTileIn(Box::around(reach.centre, reach.range + kTolerance),
                        [&](int tile) { pending_.push_back(tile); });
    state_.remove(member);
  }

  const Problem& problem_;
  const TiledArea& area_;
  Need* lenient_;
  Watch& watch_;
  SearchState state_;
  FlawFinder finder_;
  Random random_{1};
  std::deque<int> pending_;
  std::vector<int> evictions_;
  std::vector<Reach> reaches_;
};

}  // namespace

std::vector<Station> construct(const Problem& problem, std::span<const Point> lattice,
                               Need* lenient, Watch& watch) {
  Builder builder(problem, lenient, watch);
  for (const Point point : lattice) builder.plant(point);
  return builder.closeGaps();
}

std::vector<Station> complete(const Problem& problem, std::span<const Station> stations,
                              Need* lenient, Watch& watch) {
  Builder builder(problem, lenient, watch);
  for (const Station& station : stations) builder.keep(station);
  return builder.closeGaps();
}

}  // namespace stationlayout::search
