#include "incidence/targets.h"

#include <utility>

namespace stationlayout {

std::vector<int> listOf(const std::vector<TargetRun>& runs) {
  std::size_t count = 0;
  for (const auto [begin, end] : runs) count += end - begin;
  std::vector<int> list;
  list.reserve(count);
  for (const auto [begin, end] : runs) {
    for (int target = begin; target < end; ++target) list.push_back(target);
  }
  return list;
}

Targets::Targets(std::vector<Target> targets, double stripHeight, Metric metric)
    : metric_(metric), targets_(std::move(targets)) {
  std::ranges::stable_sort(targets_, {}, [](const Target& target) { return target.point.y; });
  for (int i = 0; i < std::ssize(targets_); ++i) {
    const double y = targets_[i].point.y;
    if (strips_.empty() || y > strips_.back().south + 0.99 * stripHeight)
      strips_.push_back({y, y, {i, i}});
    strips_.back().north = y;
    strips_.back().run.end = i + 1;
  }
  for (const Strip& strip : strips_) {
    std::ranges::stable_sort(targets_.begin() + strip.run.begin, targets_.begin() + strip.run.end,
                             {}, [](const Target& target) { return target.point.x; });
  }
  eastings_.reserve(targets_.size());
  for (const Target& target : targets_) eastings_.push_back(target.point.x);
}

std::vector<double> Targets::weights() const {
  std::vector<double> weights(targets_.size());
  std::ranges::transform(targets_, weights.begin(), &Target::weight);
  return weights;
}

std::vector<TargetRun> Targets::within(double range, const Box& box) const {
  std::vector<TargetRun> runs;
  const auto test = [&](int i) {
    const Point point = targets_[i].point;
    if (metric_.isWithin(box.nearestTo(point) - point, range)) append({i, i + 1}, runs);
  };
  // Only the points between a surely too long range and a surely short enough one are tested.
  const double outer = range + kTolerance;
  const double inner = range - kTolerance;
  auto strip = std::ranges::lower_bound(strips_, box.min.y - outer, {}, &Strip::north);
  for (; strip != strips_.end() && strip->south <= box.max.y + outer; ++strip) {
    const double nearest = std::max({0.0, strip->south - box.max.y, box.min.y - strip->north});
    const double farthest = std::max({0.0, strip->north - box.max.y, box.min.y - strip->south});
    const double most = metric_.halfWidth(outer, std::min(nearest, outer));
    const auto end = eastings_.begin() + strip->run.end;
    auto next = std::lower_bound(eastings_.begin() + strip->run.begin, end, box.min.x - most);
    const auto indexOf = [&](auto place) { return static_cast<int>(place - eastings_.begin()); };
    if (farthest < inner) {
      const double least = metric_.halfWidth(inner, farthest);
      for (; next != end && *next < box.min.x - least; ++next) test(indexOf(next));
      const auto last = std::upper_bound(next, end, box.max.x + least);
      append({indexOf(next), indexOf(last)}, runs);
      next = last;
    }
    for (; next != end && *next <= box.max.x + most; ++next) test(indexOf(next));
  }
  return runs;
}

}  // namespace stationlayout
