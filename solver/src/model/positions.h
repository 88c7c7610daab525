// The legal positions of one station type, be they cells or candidates.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "geometry/buckets.h"
#include "model/site_raster.h"

namespace stationlayout {

class Positions {
 public:
  /// Keeps a reference to `raster`.
  Positions(const Site& site, Metric metric, const SiteRaster& raster, std::size_t type);

  /// Whether they are candidates.
  bool discrete() const { return discrete_; }
  bool empty() const { return discrete_ ? byNorthing_.empty() : legal_->empty(); }
  /// Whether every point of `box` is legal.
  bool fill(const Box& box) const;

  /// A box of legal positions that holds the nearest one to `point`, if that is within `limit`.
  std::optional<Box> nearest(Point point, double limit = kInfinity) const;

  bool anyWithin(Point point, double limit) const;

  /// Offers legal positions within `radius` of `centre` until `take` returns false: all the
  /// candidates, or both ends of each run of cells and points `spacing` apart between them.
  void offer(Point centre, double radius, double spacing,
             const std::function<bool(Point)>& take) const;

  /// Calls `visit(index, position)` for each legal candidate in `box`.
  template <typename Visit>
  void forEachCandidateIn(const Box& box, const Visit& visit) const {
    candidates_.forEachIn(box, visit);
  }

 private:
  std::optional<Box> nearestCells(Point point, double limit) const;
  std::optional<Box> nearestCandidate(Point point, double limit) const;

  Metric metric_;
  Grid grid_;
  const CellSet* legal_;
  bool discrete_;
  Buckets candidates_;
  std::vector<Point> byNorthing_;
};

}  // namespace stationlayout
