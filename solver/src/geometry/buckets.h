// Finds the items near a place.
#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "geometry/plane.h"

namespace stationlayout {

/// Numbered points in a grid of buckets that wraps around, so that a scattered site takes no more
/// memory than a compact one. Points outside `bounds` are held as well.
class Buckets {
 public:
  Buckets(const Box& bounds, double bucketSize)
      : origin_(bounds.min),
        perMetre_(1 / bucketSize),
        columns_(bucketsAlong(bounds.width())),
        rows_(bucketsAlong(bounds.height())),
        buckets_(static_cast<std::size_t>(columns_) * rows_) {}

  void insert(Point point, int item) { buckets_[bucketOf(point)].push_back({point, item}); }
  void erase(Point point, int item) {
    auto& bucket = buckets_[bucketOf(point)];
    *std::ranges::find(bucket, item, &Entry::item) = bucket.back();
    bucket.pop_back();
  }
  void clear() {
    for (auto& bucket : buckets_) bucket.clear();
  }

  std::size_t bucketOf(Point p) const { return bucketAt(columnOf(p), rowOf(p)); }

  /// Calls `visit(item, point)` once for each point in `box`.
  template <typename Visit>
  void forEachIn(const Box& box, const Visit& visit) const {
    forEachAround(box, [&](int item, Point point) {
      if (box.contains(point)) visit(item, point);
    });
  }

  /// The same, but for some points outside `box` too.
  template <typename Visit>
  void forEachAround(const Box& box, Visit visit) const {
    const CellIndex left = columnOf(box.min);
    const CellIndex bottom = rowOf(box.min);
    const CellIndex right = std::min(columnOf(box.max), left + columns_ - 1);
    const CellIndex top = std::min(rowOf(box.max), bottom + rows_ - 1);
    for (CellIndex row = bottom; row <= top; ++row) {
      for (CellIndex column = left; column <= right; ++column) {
        for (const Entry& entry : buckets_[bucketAt(column, row)]) {
          visit(entry.item, entry.point);
        }
      }
    }
  }

 private:
  struct Entry {
    Point point;
    int item;
  };

  CellIndex bucketsAlong(double metres) const {
    return static_cast<CellIndex>(
        std::bit_ceil(static_cast<unsigned>(std::clamp(metres * perMetre_ + 1, 1.0, 512.0))));
  }
  CellIndex columnOf(Point p) const { return floorToCell((p.x - origin_.x) * perMetre_); }
  CellIndex rowOf(Point p) const { return floorToCell((p.y - origin_.y) * perMetre_); }
  std::size_t bucketAt(CellIndex column, CellIndex row) const {
    return static_cast<std::size_t>(row & (rows_ - 1)) * columns_ + (column & (columns_ - 1));
  }

  Point origin_;
  double perMetre_;
  CellIndex columns_;
  CellIndex rows_;
  std::vector<std::vector<Entry>> buckets_;
};

}  // namespace stationlayout
