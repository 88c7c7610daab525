// Where the search tries stations: listed posts, whose views are kept, or any legal point.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/site_raster.h"
#include "run/random.h"
#include "sight/fences.h"
#include "sight/samples.h"
#include "stationlayout/solve.h"

namespace stationlayout::sight {

inline Reach reachOf(const Station& station, const Site& site) {
  const StationType& type = site.types[station.type];
  return {station.position, type.range, type.mount};
}

/// Legal positions of every type, about `spacing` apart, or else the candidates.
class Posts {
 public:
  /// With `fences`, one for each type, those beside closed ground are moved right up to it.
  Posts(const Site& site, const SiteRaster& raster, double spacing, std::span<const Fences> fences,
        Watch& watch);

  const std::vector<Station>& all() const { return posts_; }
  double spacing() const { return grid_.cellSize; }

  /// The index of a post within about `radius` of `point`, if the dice find one.
  std::optional<std::size_t> near(Point point, double radius, Random& random) const;

 private:
  Grid grid_;
  int columns_ = 0;
  int rows_ = 0;
  /// By cell.
  std::vector<Station> posts_;
  std::vector<std::uint32_t> cellStarts_;
};

}  // namespace stationlayout::sight
