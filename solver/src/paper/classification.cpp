#include "paper/classification.h"

#include <functional>
#include <iterator>
#include <tuple>
#include <utility>

namespace stationlayout::paper {

Staircase::Staircase(std::vector<Bite> bites) {
  std::ranges::sort(bites, [](const Bite& a, const Bite& b) {
    return std::tie(b.width, b.height, a.square) < std::tie(a.width, a.height, b.square);
  });
  for (const Bite& bite : bites) {
    if (steps_.empty() || bite.height > steps_.back().height) steps_.push_back(bite);
  }
  std::ranges::reverse(steps_);
}

std::optional<Bite> Staircase::tallestOfWidth(Length atLeast) const {
  const auto found = std::ranges::lower_bound(steps_, atLeast, {}, &Bite::width);
  if (found == steps_.end()) return {};
  return *found;
}

std::optional<Bite> Staircase::widestOfHeight(Length atLeast) const {
  const auto tooLow = std::ranges::upper_bound(steps_, atLeast, std::greater{}, &Bite::height);
  if (tooLow == steps_.begin()) return {};
  return *std::prev(tooLow);
}

Choice Classification::squares() const {
  Choice kept;
  if (containing) kept.push_back(*containing);
  for (const std::optional<Bite>& side : sides) {
    if (side) kept.push_back(side->square);
  }
  for (const Staircase& corner : corners) {
    for (const Bite& step : corner.steps()) kept.push_back(step.square);
  }
  return kept;
}

Classification classify(const Rect& rect, std::span<const Rect> squares, const Choice& among) {
  Classification classes;
  std::array<std::vector<Bite>, 4> corners;
  for (const std::size_t square : among) {
    const Rect part = squares[square].within(rect);
    if (!part.hasArea()) continue;
    if (part == rect) return {.containing = square};
    const Bite bite{square, sizeOf(part.x), sizeOf(part.y)};
    const bool right = part.x.begin > rect.x.begin;
    const bool up = part.y.begin > rect.y.begin;
    if (part.x != rect.x && part.y != rect.y) {
      corners[cornerAt(right, up)].push_back(bite);
      continue;
    }
    const Side side = part.y == rect.y ? (right ? kRight : kLeft) : (up ? kUp : kDown);
    std::optional<Bite>& deepest = classes.sides[side];
    if (!deepest || bite.width > deepest->width || bite.height > deepest->height) deepest = bite;
  }
  for (std::size_t i = 0; i < corners.size(); ++i) {
    classes.corners[i] = Staircase(std::move(corners[i]));
  }
  return classes;
}

}  // namespace stationlayout::paper
