#include "model/positions.h"

#include "geometry/tiled_area.h"

namespace stationlayout {

Positions::Positions(const Site& site, Metric metric, const SiteRaster& raster, std::size_t type)
    : metric_(metric),
      grid_(raster.grid),
      legal_(&raster.legal[type].cells),
      discrete_(site.candidates.has_value()),
      candidates_(discrete_ ? boundsOf(site.area) : Box{{}, {}}, site.types[type].range / 2) {
  Buckets existing(discrete_ ? boundsOf(site.area) : Box{{}, {}}, site.types[type].range);
  if (discrete_ && site.redundancy > 1) {
    for (const ExistingStation& station : site.existing) existing.insert(station.position, 0);
  }
  for (const std::size_t index : raster.legal[type].candidates) {
    const Point position = (*site.candidates)[index];
    bool crowded = false;
    existing.forEachIn(Box::around(position, site.separation), [&](int, Point other) {
      crowded = crowded || length(other - position) < site.separation;
    });
    if (crowded) continue;
    candidates_.insert(position, static_cast<int>(index));
    byNorthing_.push_back(position);
  }
  std::ranges::stable_sort(byNorthing_, {}, &Point::y);
}

bool Positions::fill(const Box& box) const {
  return !discrete_ && legal_->covers(interiorInCells(box, grid_));
}

std::optional<Box> Positions::nearest(Point point, double limit) const {
  if (empty()) return {};
  return discrete_ ? nearestCandidate(point, limit) : nearestCells(point, limit);
}

bool Positions::anyWithin(Point point, double limit) const {
  if (!discrete_) return nearest(point, limit).has_value();
  // Most points have a candidate close by, and there are far fewer to try there.
  for (const double radius : {limit / 8, limit}) {
    bool found = false;
    candidates_.forEachAround(Box::around(point, radius), [&](int, Point candidate) {
      found = found || metric_.isWithin(candidate - point, limit);
    });
    if (found) return true;
  }
  return false;
}

std::optional<Box> Positions::nearestCells(Point point, double limit) const {
  const Point at = grid_.toCells(point);
  const CellIndex column = floorToCell(at.x);
  double least = limit / grid_.cellSize;
  const CellRun* best = nullptr;
  const auto searchRow = [&](CellIndex row) {
    const double rise = std::max({0.0, row - at.y, at.y - row - 1});
    if (rise > least || (best != nullptr && rise == least)) return false;
    const auto runs = legal_->row(row);
    const auto right = std::ranges::upper_bound(runs, column, {}, &CellRun::end);
    for (auto run = right == runs.begin() ? right : right - 1; run != runs.end() && run <= right;
         ++run) {
      const double across = std::max({0.0, run->begin - at.x, at.x - run->end});
      if (across > least) continue;
      const double distance = metric_.length({across, rise});
      if (distance < least || (best == nullptr && distance == least)) {
        least = distance;
        best = &*run;
      }
    }
    return true;
  };

  CellIndex up = std::clamp(floorToCell(at.y), legal_->beginRow(), legal_->endRow());
  CellIndex down = up - 1;
  for (bool goUp = true, goDown = true; goUp || goDown; ++up, --down) {
    goUp = goUp && up < legal_->endRow() && searchRow(up);
    goDown = goDown && down >= legal_->beginRow() && searchRow(down);
  }
  if (best == nullptr) return {};
  return grid_.boxOf(*best);
}

std::optional<Box> Positions::nearestCandidate(Point point, double limit) const {
  std::optional<Box> best;
  const auto search = [&](auto next, const auto& end) {
    for (; next != end && std::abs(next->y - point.y) <= limit; ++next) {
      const double distance = metric_.length(*next - point);
      if (distance > limit) continue;
      limit = distance;
      best = Box{*next, *next};
    }
  };
  const auto above = std::ranges::lower_bound(byNorthing_, point.y, {}, &Point::y);
  search(above, byNorthing_.end());
  search(std::make_reverse_iterator(above), byNorthing_.rend());
  return best;
}

void Positions::offer(Point centre, double radius, double spacing,
                      const std::function<bool(Point)>& take) const {
  const Box bounds = Box::around(centre, radius);
  if (discrete_) {
    bool wanted = true;
    candidates_.forEachIn(bounds, [&](int, Point candidate) {
      if (wanted && metric_.length(candidate - centre) <= radius) wanted = take(candidate);
    });
    return;
  }
  const CellIndex endRow = std::min(legal_->endRow(), ceilToCell(grid_.toCells(bounds.max).y));
  for (CellIndex row = std::max(legal_->beginRow(), floorToCell(grid_.toCells(bounds.min).y));
       row < endRow; ++row) {
    const double y = grid_.boxOf({row, 0, 1}).nearestTo(centre).y;
    const double half = metric_.halfWidth(radius, y - centre.y);
    const CellIndex column = floorToCell(grid_.toCells(centre - Point{half, 0}).x);
    for (const CellRun& run : legal_->rowFrom(row, column)) {
      const double left = std::max(grid_.boxOf(run).min.x, centre.x - half);
      const double right = std::min(grid_.boxOf(run).max.x, centre.x + half);
      if (left > centre.x + half) break;
      for (int step = 0; left + step * spacing < right; ++step) {
        if (!take({left + step * spacing, y})) return;
      }
      if (left <= right && !take({right, y})) return;
    }
  }
}

}  // namespace stationlayout
