#include "sight/posts.h"

#include <algorithm>
#include <numeric>

#include "model/positions.h"
#include "model/site_model.h"
#include "run/parallel.h"

namespace stationlayout::sight {

Posts::Posts(const Site& site, const SiteRaster& raster, double spacing,
             std::span<const Fences> fences, Watch& watch) {
  const Box bounds = boundsOf(site.area).grown(site.allowed ? longestRange(site) : 0);
  grid_ = {bounds.min, site.candidates ? shortestRange(site) / 4 : spacing};
  columns_ = floorToCell(grid_.toCells(bounds.max).x) + 1;
  rows_ = floorToCell(grid_.toCells(bounds.max).y) + 1;
  const auto cellOf = [&](const Station& post) {
    const Point cell = grid_.toCells(post.position);
    return static_cast<std::size_t>(std::clamp(floorToCell(cell.y), 0, rows_ - 1)) * columns_ +
           std::clamp(floorToCell(cell.x), 0, columns_ - 1);
  };

  for (std::size_t type = 0; type < site.types.size(); ++type) {
    for (const std::size_t index : raster.legal[type].candidates)
      posts_.push_back({(*site.candidates)[index], type, index});
    if (site.candidates) continue;
    const Positions legal(site, Metric(Shape::circle), raster, type);
    std::vector<std::vector<Station>> byRow(rows_);
    parallelFor(byRow.size(), [&](std::size_t row) {
      watch.throwIfCancelled();
      for (int column = 0; column < columns_; ++column) {
        const Point centre = grid_.toMetres({column + 0.5, row + 0.5});
        const std::optional<Box> nearest =
            legal.nearest(centre, fences.empty() ? kTolerance : 0.7 * spacing);
        if (!nearest) continue;
        Point position = nearest->nearestTo(centre);
        if (position != centre && !fences.empty()) {
          // Off the box's edge, which may lie on a fence.
          position = position + 0.01 * (nearest->centre() - position);
          position = fences[type].towards(position, centre);
        }
        byRow[row].push_back({position, type});
      }
    });
    for (const auto& row : byRow) posts_.insert(posts_.end(), row.begin(), row.end());
  }

  std::ranges::stable_sort(posts_, {}, cellOf);
  cellStarts_.resize(static_cast<std::size_t>(columns_) * rows_ + 1);
  for (const Station& post : posts_) ++cellStarts_[cellOf(post) + 1];
  std::partial_sum(cellStarts_.begin(), cellStarts_.end(), cellStarts_.begin());
}

std::optional<std::size_t> Posts::near(Point point, double radius, Random& random) const {
  constexpr int kThrows = 6;
  radius = std::max(radius, 1.5 * spacing());
  for (int i = 0; i < kThrows; ++i) {
    const Point cell =
        grid_.toCells(point + 2 * radius * Point{random.share() - 0.5, random.share() - 0.5});
    if (cell.x < 0 || cell.y < 0 || cell.x >= columns_ || cell.y >= rows_) continue;
    const std::size_t index =
        static_cast<std::size_t>(cell.y) * columns_ + static_cast<std::size_t>(cell.x);
    const std::uint32_t count = cellStarts_[index + 1] - cellStarts_[index];
    if (count > 0) return cellStarts_[index] + random.below(count);
  }
  return {};
}

}  // namespace stationlayout::sight
