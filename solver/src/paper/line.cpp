// Lemma 1 and Theorem 1: the optimal cover of a line, and from it that of a loop.
#include "stationlayout/line.h"

#include <algorithm>
#include <iterator>
#include <optional>

#include "run/watch.h"

namespace stationlayout {
namespace {

constexpr Length kLongest = 1'000'000'000'000'000'000;
constexpr Length kMostStations = 100'000'000;
constexpr std::size_t kStationsPerPoll = 4096;

/// Closed intervals, in rising order. One may be a single point.
using Legal = std::vector<Interval>;

void validateLine(Interval span, std::span<const Interval> keepOut, Length range) {
  const auto isBad = [](Interval interval) {
    return interval.begin < -kLongest || interval.begin > interval.end || interval.end > kLongest;
  };
  if (range <= 0 || range > kLongest) {
    throw Error(Error::Kind::invalidInput, "The range must lie between 1 and 1e18.");
  }
  if (isBad(span) || std::ranges::any_of(keepOut, isBad)) {
    throw Error(Error::Kind::invalidInput,
                "An interval ends before it begins, or lies beyond 1e18. Put the lower end first, "
                "or choose a larger unit.");
  }
  const Length leastRange = (span.end - span.begin) / (2 * kMostStations);
  if (range < leastRange) {
    throw Error(Error::Kind::tooManyStations,
                "The line would take over 100 million stations. Choose a longer range.", {},
                static_cast<double>(leastRange));
  }
}

Legal legalPositions(Interval span, std::vector<Interval> keepOut) {
  if (!std::ranges::is_sorted(keepOut, {}, &Interval::begin)) {
    std::ranges::sort(keepOut, {}, &Interval::begin);
  }
  Legal legal;
  Length from = span.begin;
  for (const Interval blocked : keepOut) {
    if (blocked.begin >= span.end) break;
    if (blocked.begin == blocked.end) continue;
    if (blocked.begin >= from) legal.push_back({from, blocked.begin});
    from = std::max(from, blocked.end);
  }
  if (from <= span.end) legal.push_back({from, span.end});
  return legal;
}

std::optional<Length> lastUpTo(std::span<const Interval> legal, Length limit) {
  const auto after = std::ranges::upper_bound(legal, limit, {}, &Interval::begin);
  if (after == legal.begin()) return {};
  return std::min(limit, std::prev(after)->end);
}

std::optional<Length> firstFrom(std::span<const Interval> legal, Length limit) {
  const auto found = std::ranges::lower_bound(legal, limit, {}, &Interval::end);
  if (found == legal.end()) return {};
  return std::max(limit, found->begin);
}

/// A position near the middle of `rest` that covers it, given that some legal position does.
/// Pushed as far as it goes, the last station would stand on the line's end, where other lines end.
Length centredOn(Interval rest, const Legal& legal, Length range) {
  const Length middle = rest.begin + (rest.end - rest.begin) / 2;
  const std::optional<Length> before = lastUpTo(legal, middle);
  return before && *before + range >= rest.end ? *before : firstFrom(legal, middle + 1).value();
}

/// Each station stands as far on as it can without leaving reachable ground behind.
LineLayout sweep(Interval span, const Legal& legal, Length range, Watch& watch) {
  LineLayout layout;
  std::span<const Interval> ahead = legal;
  for (Length covered = span.begin;;) {
    if (layout.stations.size() % kStationsPerPoll == 0) watch.throwIfCancelled();
    while (ahead.size() > 1 && ahead[1].begin <= covered + range) ahead = ahead.subspan(1);
    const std::span<const Interval> near = ahead.first(std::min<std::size_t>(2, ahead.size()));
    const std::optional<Length> farthest = lastUpTo(near, covered + range);
    if (farthest && *farthest + range >= span.end) {
      layout.stations.push_back(centredOn({covered, span.end}, legal, range));
      return layout;
    }
    if (farthest && *farthest + range > covered) {
      layout.stations.push_back(*farthest);
      covered = *farthest + range;
      continue;
    }
    const std::optional<Length> next = firstFrom(near, covered + range);
    layout.gaps.push_back({covered, next ? *next - range : span.end});
    if (!next) return layout;
    covered = *next - range;
  }
}

/// Positions on a loop count on from lap to lap.
class Loop {
 public:
  Loop(Length length, std::span<const Interval> keepOut, Length range, Watch& watch)
      : length_(length), range_(std::min(range, length)), watch_(watch) {
    std::vector<Interval> wrapped;
    for (const Interval blocked : keepOut) {
      const Length begin = wrap(blocked.begin);
      const Length end = begin + (blocked.end - blocked.begin);
      wrapped.push_back({begin, end});
      if (end > length) wrapped.push_back({begin - length, end - length});
    }
    legal_ = legalPositions({0, length}, std::move(wrapped));
  }

  LineLayout cover() const {
    if (legal_.empty()) return {.gaps = {{0, length_}}};
    const std::optional<Length> cut = endOfSomeGap();
    LineLayout layout = cut ? coverFrom(*cut) : LineLayout{.stations = shortestRound()};
    for (Length& station : layout.stations) station = wrap(station);
    for (Interval& gap : layout.gaps)
      gap = {wrap(gap.begin), wrap(gap.begin) + gap.end - gap.begin};
    std::ranges::sort(layout.stations);
    std::ranges::sort(layout.gaps, {}, &Interval::begin);
    return layout;
  }

 private:
  Length wrap(Length position) const { return (position % length_ + length_) % length_; }

  std::optional<Length> endOfSomeGap() const {
    Length previous = legal_.back().end - length_;
    for (const Interval stretch : legal_) {
      if (stretch.begin - previous > 2 * range_) return stretch.begin - range_;
      previous = stretch.end;
    }
    return {};
  }

  /// No station reaches across a gap, so a loop cut there is an open line.
  LineLayout coverFrom(Length cut) const {
    Legal unrolled;
    for (const Length lap : {Length{0}, length_}) {
      for (const Interval stretch : legal_) {
        if (stretch.begin + lap > cut && stretch.end + lap < cut + length_) {
          unrolled.push_back({stretch.begin + lap, stretch.end + lap});
        }
      }
    }
    return sweep({cut, cut + length_}, unrolled, range_, watch_);
  }

  /// The farthest legal position that leaves no gap after a station at `position`.
  Length next(Length position) const {
    const Length limit = position + 2 * range_;
    return limit - wrap(limit) +
           lastUpTo(legal_, wrap(limit)).value_or(legal_.back().end - length_);
  }

  /// Longest steps from `start`, until the loop is closed or there are `most` stations.
  std::vector<Length> roundFrom(Length start, std::size_t most) const {
    std::vector<Length> stations;
    for (Length at = start; at < start + length_ && stations.size() < most; at = next(at)) {
      if (stations.size() % kStationsPerPoll == 0) watch_.throwIfCancelled();
      stations.push_back(at);
    }
    return stations;
  }

  /// A round from any start has at most one station too many. If a shorter round exists, it has a
  /// station within two ranges before that start. Longest steps never fall behind that round, so
  /// the place where a failed round ends is the next start to try.
  std::vector<Length> shortestRound() const {
    const Length first = legal_.front().begin;
    std::vector<Length> stations = roundFrom(first, SIZE_MAX);
    const std::size_t fewer = stations.size() - 1;
    if (static_cast<Length>(fewer) * 2 * range_ < length_) return stations;
    for (Length start = stations.back() - length_; start >= first - 2 * range_;) {
      std::vector<Length> shorter = roundFrom(start, fewer);
      const Length end = next(shorter.back()) - length_;
      if (end >= start) return shorter;
      start = end;
    }
    return stations;
  }

  Length length_;
  Length range_;
  Watch& watch_;
  Legal legal_;
};

}  // namespace

LineLayout coverLine(Interval span, std::span<const Interval> keepOut, Length range,
                     const Control& control) {
  validateLine(span, keepOut, range);
  Watch watch(control);
  return sweep(span, legalPositions(span, {keepOut.begin(), keepOut.end()}), range, watch);
}

LineLayout coverLoop(Length length, std::span<const Interval> keepOut, Length range,
                     const Control& control) {
  if (length == 0) return coverLine({0, 0}, keepOut, range, control);
  validateLine({0, length}, keepOut, range);
  Watch watch(control);
  return Loop(length, keepOut, range, watch).cover();
}

}  // namespace stationlayout
