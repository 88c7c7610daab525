// A layout that is built up gap by gap.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "model/need.h"
#include "model/site_model.h"
#include "stationlayout/solve.h"

namespace stationlayout {

/// Its stations keep the separation at all times.
class DraftLayout {
 public:
  /// Keeps a reference to `model`.
  explicit DraftLayout(const SiteModel& model);

  const std::vector<Station>& stations() const { return stations_; }
  /// The indices of the stations too near `position`, last first.
  std::vector<int> crowding(Point position) const;
  /// How many stations reach `point`, existing ones included.
  int countAt(Point point) const;

  /// Takes out the stations that crowd the new one, which changes the indices of others.
  void add(const Station& station);

  /// The deepest gap of the first tile that has one. From call to call, `need` may only fall.
  std::optional<Point> nextGap(const Need& need);

  struct Options {
    /// A station that reaches the point and crowds no other: of the cheapest type, the nearest.
    std::optional<Station> free;
    /// If there is none, stations that reach the point, in the same order.
    std::vector<Station> crowded;
  };
  Options optionsFor(Point point) const;

 private:
  void remove(int index);

  const SiteModel& model_;
  std::vector<Station> stations_;
  Buckets index_;
  /// The tiles that may hold a gap.
  std::set<int> pending_;
};

}  // namespace stationlayout
