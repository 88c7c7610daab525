#include "engine/fieldwork/route.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "engine/base/tasks.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

constexpr std::size_t kNeighbours = 10;
/// Metres. A move must gain more than rounding could, or two moves might undo each other for ever.
constexpr double kLeastGain = 1e-6;

using Neighbours = std::vector<std::vector<int>>;

/// For each point its nearest ones, the nearest first, by a sweep along the longer axis.
Neighbours nearestNeighbours(std::span<const Point> points, const Control& control) {
  Box bounds;
  for (const Point& point : points) bounds.add(point);
  const double Point::* axis = bounds.size().x >= bounds.size().y ? &Point::x : &Point::y;
  const int count = static_cast<int>(points.size());
  std::vector<int> sorted(count);
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](int i) { return std::pair(points[i].*axis, i); });

  Neighbours neighbours(count);
  for (int at = 0; at < count; ++at) {
    throwIfCancelled(control);
    const Point here = points[sorted[at]];
    std::vector<std::pair<double, int>> nearest;
    for (const int step : {-1, 1}) {
      for (int other = at + step; other >= 0 && other < count; other += step) {
        const Point there = points[sorted[other]];
        if (nearest.size() == kNeighbours &&
            std::abs(there.*axis - here.*axis) >= nearest.back().first)
          break;
        const std::pair found(distance(here, there), sorted[other]);
        nearest.insert(std::ranges::upper_bound(nearest, found), found);
        if (nearest.size() > kNeighbours) nearest.pop_back();
      }
    }
    for (const auto& found : nearest) neighbours[sorted[at]].push_back(found.second);
  }
  return neighbours;
}

class Path {
 public:
  /// Goes from `start` to the nearest point not yet visited, and so on.
  Path(std::span<const Point> points, const Neighbours& neighbours, int start,
       const Control& control)
      : points_(points),
        neighbours_(neighbours),
        control_(control),
        order_(points.size()),
        place_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    place_ = order_;
    for (int at = 0; at < size(); ++at) {
      throwIfCancelled(control_);
      const int from = place_[at == 0 ? start : nearestUnvisited(at)];
      std::swap(order_[at], order_[from]);
      place_[order_[at]] = at;
      place_[order_[from]] = from;
    }
  }

  void shorten() {
    for (bool improved = true; improved;) {
      improved = false;
      for (int at = 0; at < size(); ++at) {
        throwIfCancelled(control_);
        while (uncross(at) || relocate(at)) improved = true;
      }
    }
  }

  double length() const {
    double sum = 0;
    for (int at = 1; at < size(); ++at) sum += leg(at - 1, at);
    return sum;
  }

  const std::vector<int>& order() const { return order_; }

 private:
  int size() const { return static_cast<int>(order_.size()); }

  /// Between two places in the order. Beyond its ends there is nothing to walk.
  double leg(int from, int to) const {
    if (std::min(from, to) < 0 || std::max(from, to) >= size()) return 0;
    return distance(points_[order_[from]], points_[order_[to]]);
  }

  int nearestUnvisited(int visited) const {
    const int last = order_[visited - 1];
    for (const int neighbour : neighbours_[last]) {
      if (place_[neighbour] >= visited) return neighbour;
    }
    return *std::ranges::min_element(std::span(order_).subspan(visited), {},
                                     [&](int i) { return distance(points_[last], points_[i]); });
  }

  void reverse(int first, int last) {
    std::reverse(order_.begin() + first, order_.begin() + last + 1);
    for (int at = first; at <= last; ++at) place_[order_[at]] = at;
  }

  bool reverseIfShorter(int first, int last) {
    const double gain =
        leg(first - 1, first) + leg(last, last + 1) - leg(first - 1, last) - leg(first, last + 1);
    if (gain <= kLeastGain) return false;
    reverse(first, last);
    return true;
  }

  /// 2-opt: joins the point at `at` to a neighbour, or makes it an end, by reversing a stretch.
  bool uncross(int at) {
    for (const int neighbour : neighbours_[order_[at]]) {
      const int low = std::min(at, place_[neighbour]);
      const int high = std::max(at, place_[neighbour]);
      if (reverseIfShorter(low + 1, high) || reverseIfShorter(low, high - 1)) return true;
    }
    return reverseIfShorter(0, at) || reverseIfShorter(at, size() - 1);
  }

  /// Moves the stretch from `first` to `last` in front of the place `before`, either way round.
  bool moveIfShorter(int first, int last, int before) {
    if (before >= first && before <= last + 1) return false;
    const double saved = leg(first - 1, first) + leg(last, last + 1) - leg(first - 1, last + 1) +
                         leg(before - 1, before);
    const double forwards = leg(before - 1, first) + leg(last, before);
    const double backwards = leg(before - 1, last) + leg(first, before);
    if (saved - std::min(forwards, backwards) <= kLeastGain) return false;
    // Reversing two adjacent stretches, each and then both, exchanges them.
    if (forwards <= backwards) reverse(first, last);
    if (before < first) {
      reverse(before, first - 1);
      reverse(before, last);
    } else {
      reverse(last + 1, before - 1);
      reverse(first, before - 1);
    }
    return true;
  }

  /// Or-opt: moves up to three points, from `first` on, beside a neighbour.
  bool relocate(int first) {
    for (int last = first; last < std::min(first + 3, size()); ++last) {
      for (const int neighbour : neighbours_[order_[first]]) {
        const int place = place_[neighbour];
        if (moveIfShorter(first, last, place) || moveIfShorter(first, last, place + 1)) return true;
      }
    }
    return false;
  }

  std::span<const Point> points_;
  const Neighbours& neighbours_;
  const Control& control_;
  std::vector<int> order_;
  /// The inverse of `order_`.
  std::vector<int> place_;
};

}  // namespace

std::vector<int> visitingOrder(std::span<const Point> points, const Control& control) {
  if (points.empty()) return {};
  const Neighbours neighbours = nearestNeighbours(points, control);
  const int count = static_cast<int>(points.size());
  // A short path gains most from another start, and costs least.
  const int starts = std::clamp(10000 / count, 1, std::min(count, 32));
  std::vector<int> best;
  double least = std::numeric_limits<double>::infinity();
  for (int start = 0; start < starts; ++start) {
    Path path(points, neighbours, start * count / starts, control);
    path.shorten();
    if (const double length = path.length(); length < least) {
      least = length;
      best = path.order();
    }
  }
  if (points[best.front()].y < points[best.back()].y) std::ranges::reverse(best);
  return best;
}

}  // namespace stationlayout::engine
