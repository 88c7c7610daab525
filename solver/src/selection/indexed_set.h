// Whole numbers below a limit, in no order. Each operation takes constant time.
#pragma once

#include <vector>

#include "run/random.h"

namespace stationlayout::selection {

class IndexedSet {
 public:
  explicit IndexedSet(std::size_t limit) : places_(limit, -1) {}

  const std::vector<int>& items() const { return items_; }
  bool empty() const { return items_.empty(); }
  bool contains(int item) const { return places_[item] >= 0; }
  /// Requires a set that is not empty.
  int draw(Random& random) const { return items_[random.below(items_.size())]; }

  void insert(int item) {
    if (contains(item)) return;
    places_[item] = static_cast<int>(items_.size());
    items_.push_back(item);
  }
  void erase(int item) {
    if (!contains(item)) return;
    items_[places_[item]] = items_.back();
    places_[items_.back()] = places_[item];
    items_.pop_back();
    places_[item] = -1;
  }

 private:
  std::vector<int> items_;
  std::vector<int> places_;
};

}  // namespace stationlayout::selection
