#include "engine/audit/boundary.h"

#include <algorithm>
#include <compare>
#include <map>
#include <numbers>
#include <utility>

#include "engine/geometry/box_index.h"

namespace stationlayout::engine {
namespace {

constexpr double kPi = std::numbers::pi;

/// Where `curve`, followed forwards, enters or leaves the ground on the left of `other`.
struct Crossing {
  std::size_t curve = 0;
  std::size_t other = 0;
  bool enters = false;

  /// The same point as the other curve sees it.
  Crossing twin() const { return {other, curve, !enters}; }
  auto operator<=>(const Crossing&) const = default;
};

struct Event {
  double place;
  Crossing crossing;
};

enum class Side { neither, left, right };

struct Stretch {
  CurvePart part;
  /// The side of its curve, followed forwards, that the ground is on.
  Side ground;
  Crossing start;
  Crossing end;
};

/// How many zones of each group hold the point that a sweep has reached.
class DepthCounter {
 public:
  void change(std::size_t group, bool enters) {
    int& count = counts_[group];
    count += enters ? 1 : -1;
    if (count == 0) counts_.erase(group);
  }
  int depth() const { return static_cast<int>(counts_.size()); }
  bool has(std::size_t group) const { return counts_.contains(group); }

 private:
  std::map<std::size_t, int> counts_;
};

/// The state of a sweep at the start of its curve, and what it will meet.
struct Sweep {
  DepthCounter counter;
  std::vector<Event> events;

  void add(std::size_t curve, std::size_t other, const Zone& zone, const Passage& passage) {
    if (passage.startsInside) counter.change(zone.group, true);
    if (passage.enters) events.push_back({*passage.enters, {curve, other, true}});
    if (passage.leaves) events.push_back({*passage.leaves, {curve, other, false}});
  }

  /// Stable, so that a curve enters a zone before it leaves it, however short the passage.
  void sort() { std::ranges::stable_sort(events, {}, &Event::place); }
};

void addStretch(const Event& from, const Event& to, Side ground, std::vector<Stretch>& stretches) {
  if (ground == Side::neither) return;
  const Event& start = ground == Side::left ? from : to;
  const Event& end = ground == Side::left ? to : from;
  stretches.push_back(
      {{start.crossing.curve, start.place, end.place}, ground, start.crossing, end.crossing});
}

class Tracer {
 public:
  Tracer(const Region& region, std::span<const Zone> zones, Depths depths, const Tasks& tasks)
      : region_(region),
        zones_(zones),
        depths_(depths),
        index_(zones.size(), [&](std::size_t i) { return zones[i].box(); }, tasks) {}

  void sweep(std::size_t curve, std::vector<Stretch>& stretches) const {
    if (isZone(curve)) {
      sweepOutline(curve, stretches);
    } else {
      sweepEdge(curve, stretches);
    }
  }

 private:
  bool isZone(std::size_t curve) const { return curve < zones_.size(); }

  void sweepEdge(std::size_t curve, std::vector<Stretch>& stretches) const {
    const Region::Edge& edge = region_.edges()[curve - zones_.size()];
    Sweep sweep;
    for (const std::size_t i : index_.meeting(boxOf(edge.segment))) {
      sweep.add(curve, i, zones_[i], zones_[i].passageOf(edge.segment));
    }
    sweep.sort();
    const auto groundNow = [&] {
      return depths_.holds(sweep.counter.depth()) ? Side::left : Side::neither;
    };
    Event start{0, {curve, zones_.size() + edge.previous, true}};
    Side ground = groundNow();
    for (const Event& event : sweep.events) {
      sweep.counter.change(zones_[event.crossing.other].group, event.crossing.enters);
      if (groundNow() == ground) continue;
      addStretch(start, event, ground, stretches);
      start = event;
      ground = groundNow();
    }
    addStretch(start, {1, {curve, zones_.size() + edge.next, false}}, ground, stretches);
  }

  Sweep sweepAround(std::size_t curve) const {
    const Zone& zone = zones_[curve];
    Sweep sweep;
    for (const std::size_t i : index_.meeting(zone.box())) {
      if (i != curve) sweep.add(curve, i, zones_[i], zones_[i].passageOf(zone));
    }
    for (const std::size_t i : region_.edgesMeeting(zone.box())) {
      const Segment& edge = region_.edges()[i].segment;
      const Passage passage = zone.passageOf(edge);
      // Where an edge enters the zone, the zone's outline leaves the region.
      for (const auto& [t, enters] : {std::pair(passage.enters, false), {passage.leaves, true}}) {
        if (t) sweep.events.push_back({zone.angleOf(edge, *t), {curve, zones_.size() + i, enters}});
      }
    }
    sweep.sort();
    return sweep;
  }

  bool startsInRegion(const Zone& zone, const std::vector<Event>& events) const {
    const auto first = std::ranges::find_if(
        events, [&](const Event& event) { return !isZone(event.crossing.other); });
    return first == events.end() ? region_.contains(zone.pointAt(0)) : !first->crossing.enters;
  }

  /// Which side of a zone's outline is the ground sought, if only one is. The zone is on the left.
  Side groundBeside(const Zone& zone, const DepthCounter& others) const {
    const bool outside = depths_.holds(others.depth());
    const bool inside = depths_.holds(others.depth() + (others.has(zone.group) ? 0 : 1));
    if (inside == outside) return Side::neither;
    return inside ? Side::left : Side::right;
  }

  void sweepOutline(std::size_t curve, std::vector<Stretch>& stretches) const {
    const Zone& zone = zones_[curve];
    Sweep sweep = sweepAround(curve);
    bool inRegion = startsInRegion(zone, sweep.events);
    const auto groundNow = [&] {
      return inRegion ? groundBeside(zone, sweep.counter) : Side::neither;
    };
    Side ground = groundNow();
    std::optional<Event> first;
    // An outline that is one whole loop is its own twin.
    Event start{-kPi, {curve, curve, true}};
    for (const Event& event : sweep.events) {
      if (isZone(event.crossing.other)) {
        sweep.counter.change(zones_[event.crossing.other].group, event.crossing.enters);
      } else {
        inRegion = event.crossing.enters;
      }
      if (groundNow() == ground) continue;
      if (first) {
        addStretch(start, event, ground, stretches);
      } else {
        first = event;
      }
      start = event;
      ground = groundNow();
    }
    const Event end = first.value_or(Event{-kPi, {curve, curve, false}});
    addStretch(start, {end.place + 2 * kPi, end.crossing}, ground, stretches);
  }

  const Region& region_;
  std::span<const Zone> zones_;
  Depths depths_;
  BoxIndex index_;
};

/// The stretch that starts where `last` ends. `stretches` are sorted by their starts.
std::optional<std::size_t> successorOf(const Stretch& last, const std::vector<Stretch>& stretches) {
  const auto found = std::ranges::equal_range(stretches, last.end.twin(), {}, &Stretch::start);
  if (found.empty()) return std::nullopt;
  auto next = found.begin();
  // Where the ground fills two opposite corners of a crossing, keep to the same corner.
  const bool leftOfOther = last.end.enters != (last.ground == Side::left);
  if (found.size() > 1 && (next->ground == Side::left) != leftOfOther) ++next;
  return next - stretches.begin();
}

std::optional<std::vector<Loop>> join(std::vector<Stretch> stretches, const Tasks& tasks) {
  std::ranges::sort(stretches, {}, &Stretch::start);
  std::vector<Loop> loops;
  std::vector<bool> used(stretches.size());
  for (std::size_t first = 0; first < stretches.size(); ++first) {
    tasks.checkpoint(first);
    if (used[first]) continue;
    Loop& loop = loops.emplace_back();
    std::size_t i = first;
    while (!used[i]) {
      used[i] = true;
      loop.push_back(stretches[i].part);
      const std::optional<std::size_t> next = successorOf(stretches[i], stretches);
      if (!next) return std::nullopt;
      i = *next;
    }
    if (i != first) return std::nullopt;
  }
  return loops;
}

}  // namespace

std::optional<std::vector<Loop>> traceBoundary(const Region& region, std::span<const Zone> zones,
                                               Depths depths, const Tasks& tasks) {
  const Tracer tracer(region, zones, depths, tasks);
  const auto sweep = [&](std::size_t curve, auto& stretches) { tracer.sweep(curve, stretches); };
  return join(tasks.collect<Stretch>(zones.size() + region.edges().size(), 64, sweep), tasks);
}

}  // namespace stationlayout::engine
