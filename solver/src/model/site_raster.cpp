#include "model/site_raster.h"

#include <utility>

#include "model/candidates.h"
#include "model/site_model.h"
#include "raster/rasterize.h"
#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

std::vector<GrownPolygon> grownBy(const std::vector<Polygon>& polygons, double growth = 0) {
  std::vector<GrownPolygon> figures;
  figures.reserve(polygons.size());
  for (const Polygon& polygon : polygons) figures.push_back({&polygon, growth});
  return figures;
}

/// How many cells beyond the area a station may stand. The second range lets the survey tell what
/// longer range would do.
double marginOf(const Site& site, double cellSize) {
  return site.allowed ? std::ceil(2 * longestRange(site) / cellSize) + 1 : 0;
}

Box windowOf(const Site& site, double cellSize) {
  return boundsOf(site.area).grown(marginOf(site, cellSize) * cellSize);
}

}  // namespace

std::vector<GrownPolygon> obstaclesFor(const Site& site, const StationType& type) {
  std::vector<GrownPolygon> obstacles = grownBy(site.noGo, site.tolerance);
  obstacles.reserve(obstacles.size() + site.footprints.size());
  const double least = site.types.size() > 1 ? type.setback : 0;
  for (const Footprint& footprint : site.footprints) {
    obstacles.push_back(
        {&footprint.outline,
         std::max(least, footprint.setback.value_or(type.setback)) + site.tolerance});
  }
  return obstacles;
}

std::vector<GrownPolygon> closuresOf(const Site& site) {
  std::vector<GrownPolygon> figures;
  figures.reserve(site.closures.size());
  for (const auto& [core, radius] : site.closures)
    figures.push_back({&core, radius + site.tolerance});
  return figures;
}

SiteRaster rasterizeSite(const Site& site, Watch& watch) {
  const double cellSize = site.resolution ? *site.resolution : defaultResolution(site);
  const Box bounds = windowOf(site, cellSize);
  SiteRaster raster;
  raster.grid = {bounds.min, cellSize};
  const auto draw = [&](std::span<const GrownPolygon> figures, Shape shape, Marks marks) {
    return rasterize(figures, shape, marks, raster.grid, bounds, watch);
  };

  const Shape hazard = hazardShapeOf(site);
  raster.touched = raster.standing = draw(grownBy(site.area), hazard, Marks::touched);
  if (site.allowed) {
    const CellSet near = raster.touched.grown(Metric(Shape::square), marginOf(site, cellSize) - 1);
    raster.standing = draw(grownBy(*site.allowed), hazard, Marks::touched).intersectedWith(near);
    raster.touched = raster.touched.unitedWith(raster.standing);
  }
  const CellSet inside = raster.standing.without(
      draw(grownBy(standingGroundOf(site), site.tolerance), hazard, Marks::outline));
  const std::vector<GrownPolygon> closures = closuresOf(site);
  CellSet closed = draw(closures, Shape::circle, Marks::touched);
  if (site.allowed || site.tolerance > 0)
    closed = closed.unitedWith(raster.touched.without(inside));

  std::vector<Polygon> existing;
  if (site.redundancy > 1) {
    for (const ExistingStation& station : site.existing) existing.push_back({{{station.position}}});
  }
  const CellSet crowded = draw(grownBy(existing, site.separation), Shape::circle, Marks::touched);

  for (const StationType& type : site.types) {
    const std::vector<GrownPolygon> obstacles = obstaclesFor(site, type);
    LegalGround legal;
    legal.keepOut = draw(obstacles, hazard, Marks::touched);
    if (!closed.empty()) legal.keepOut = legal.keepOut.unitedWith(closed);
    legal.keepOut = legal.keepOut.intersectedWith(raster.touched);
    legal.cells = inside.without(legal.keepOut).without(crowded);
    if (site.candidates) legal.candidates = legalCandidates(site, obstacles, closures, watch);
    raster.legal.push_back(std::move(legal));
  }
  return raster;
}

CellSet possiblySafeCells(const Site& site, const SiteRaster& raster, Watch& watch,
                          std::size_t type) {
  // A cell is unsafe all over if its centre is unsafe by more than the distance to its corners, or
  // if it lies inside an obstacle and clear of the outline.
  const double half = raster.grid.cellSize / 2;
  const double toCorner = Metric(hazardShapeOf(site)).length({half, half}) + 2 * kTolerance;
  std::vector<GrownPolygon> wide;
  std::vector<GrownPolygon> narrow;
  for (const GrownPolygon& obstacle : obstaclesFor(site, site.types[type])) {
    if (obstacle.growth > toCorner) {
      wide.push_back({obstacle.polygon, obstacle.growth - toCorner});
    } else {
      narrow.push_back({obstacle.polygon, 2 * kTolerance});
    }
  }
  std::vector<GrownPolygon> closures = closuresOf(site);
  for (GrownPolygon& closure : closures) closure.growth -= std::hypot(half, half) + 2 * kTolerance;
  std::erase_if(closures, [](const GrownPolygon& closure) { return closure.growth <= 0; });
  const Box bounds = windowOf(site, raster.grid.cellSize);
  const auto draw = [&](std::span<const GrownPolygon> figures, Marks marks) {
    return rasterize(figures, hazardShapeOf(site), marks, raster.grid, bounds, watch);
  };
  return raster.standing.without(draw(wide, Marks::centres))
      .without(draw(narrow, Marks::centres).without(draw(narrow, Marks::outline)))
      .without(rasterize(closures, Shape::circle, Marks::centres, raster.grid, bounds, watch));
}

}  // namespace stationlayout
