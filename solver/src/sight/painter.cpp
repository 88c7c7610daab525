#include "sight/painter.h"

#include <algorithm>
#include <cmath>

namespace stationlayout::sight {
namespace {

/// A convex shape as the lines x = at + slope * y that bound it, on rows from `bottom` to `top`.
struct Bounds {
  struct Line {
    double at = 0;
    double slope = 0;
  };

  /// Keeps the points on the left of the way from `point` along `direction`.
  void keepLeftOf(Point point, Point direction) {
    if (std::abs(direction.y) <= 1e-12 * std::abs(direction.x)) {
      (direction.x > 0 ? bottom : top) =
          direction.x > 0 ? std::max(bottom, point.y) : std::min(top, point.y);
      return;
    }
    const double slope = direction.x / direction.y;
    (direction.y > 0 ? east[easts++] : west[wests++]) = {point.x - slope * point.y, slope};
  }

  double bottom = 0;
  double top = 0;
  std::array<Line, 3> west{{{-kInfinity}, {-kInfinity}, {-kInfinity}}};
  std::array<Line, 3> east{{{kInfinity}, {kInfinity}, {kInfinity}}};
  int wests = 0;
  int easts = 0;
};

}  // namespace

Painter::Painter(std::vector<Bits>& memory, int columns, int rows, Point eye, double scale)
    : columns_(columns), rows_(rows), stride_((columns + 63) / 64), eye_(eye), scale_(scale) {
  memory.assign(static_cast<std::size_t>(stride_) * rows, 0);
  bits_ = memory.data();
}

template <bool kLit>
void Painter::paint(int row, double from, double to) {
  // Each is rounded inwards by a cast, which is far cheaper than `std::ceil`.
  const int begin = columns_ - static_cast<int>(columns_ - std::clamp<double>(from, 0, columns_));
  const int end = static_cast<int>(std::clamp<double>(to + 1, 0, columns_));
  if (begin >= end) return;
  Bits* word = bits_ + static_cast<std::ptrdiff_t>(row) * stride_ + begin / 64;
  const Bits* last = word + ((end - 1) / 64 - begin / 64);
  Bits mask = ~Bits{0} << (begin % 64);
  for (; word < last; ++word, mask = ~Bits{0}) *word = kLit ? *word | mask : *word & ~mask;
  mask &= ~Bits{0} >> (63 - (end - 1) % 64);
  *word = kLit ? *word | mask : *word & ~mask;
}

void Painter::light(double radius) {
  radius *= scale_;
  const int last = std::min(rows_ - 1, floorToCell(eye_.y + radius));
  for (int row = std::max(0, ceilToCell(eye_.y - radius)); row <= last; ++row) {
    const double half = std::sqrt(std::max(0.0, radius * radius - (row - eye_.y) * (row - eye_.y)));
    paint<true>(row, eye_.x - half, eye_.x + half);
  }
}

void Painter::darken(const Shadow& shadow) {
  const Point from = scale_ * shadow.from;
  const Point to = scale_ * shadow.to;
  const double low = std::min(from.y, to.y);
  const double high = std::max(from.y, to.y);
  Bounds bounds{eye_.y + (low < 0 ? low * shadow.stretch : low),
                eye_.y + (high > 0 ? high * shadow.stretch : high)};
  bounds.keepLeftOf(eye_, from);
  bounds.keepLeftOf(eye_, -1 * to);
  bounds.keepLeftOf(eye_ + from, from - to);
  if (shadow.stretch < kInfinity) bounds.keepLeftOf(eye_ + shadow.stretch * from, to - from);

  const int last = std::min(rows_ - 1, floorToCell(bounds.top));
  for (int row = std::max(0, ceilToCell(bounds.bottom)); row <= last; ++row) {
    double west = -kInfinity;
    double east = kInfinity;
    for (const auto& [at, slope] : bounds.west) west = std::max(west, at + slope * row);
    for (const auto& [at, slope] : bounds.east) east = std::min(east, at + slope * row);
    paint<false>(row, west, east);
  }
}

bool Painter::transpose(std::array<Bits, 8>& words) {
  if (std::ranges::count(words, 0) == 8) return false;
  constexpr std::array<Bits, 3> kLowHalves = {0x00ff00ff00ff00ff, 0x0000ffff0000ffff,
                                              0x00000000ffffffff};
  for (int level = 0; level < 3; ++level) {
    const int step = 1 << level;
    for (int i = 0; i < 8; ++i) {
      if ((i & step) != 0) continue;
      const Bits swapped = ((words[i] >> (8 * step)) ^ words[i + step]) & kLowHalves[level];
      words[i + step] ^= swapped;
      words[i] ^= swapped << (8 * step);
    }
  }
  return true;
}

}  // namespace stationlayout::sight
