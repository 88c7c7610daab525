#include "model/site_raster.h"

#include <utility>

#include "model/candidates.h"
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

std::vector<GrownPolygon> obstaclesFor(const Site& site, const StationType& type) {
  std::vector<GrownPolygon> obstacles = grownBy(site.noGo);
  obstacles.reserve(obstacles.size() + site.footprints.size());
  const double least = site.types.size() > 1 ? type.setback : 0;
  for (const Footprint& footprint : site.footprints) {
    obstacles.push_back(
        {&footprint.outline, std::max(least, footprint.setback.value_or(type.setback))});
  }
  return obstacles;
}

}  // namespace

SiteRaster rasterizeSite(const Site& site, Watch& watch) {
  const Box bounds = boundsOf(site.area);
  SiteRaster raster;
  raster.grid = {bounds.min, site.resolution ? *site.resolution : defaultResolution(site)};
  const auto draw = [&](std::span<const GrownPolygon> figures, Shape shape, Marks marks) {
    return rasterize(figures, shape, marks, raster.grid, bounds, watch);
  };

  const std::vector<GrownPolygon> area = grownBy(site.area);
  raster.touched = draw(area, hazardShapeOf(site), Marks::touched);
  const CellSet inside = raster.touched.without(draw(area, hazardShapeOf(site), Marks::outline));

  std::vector<Polygon> existing;
  if (site.redundancy > 1) {
    for (const ExistingStation& station : site.existing) existing.push_back({{{station.position}}});
  }
  const CellSet crowded = draw(grownBy(existing, site.separation), Shape::circle, Marks::touched);

  for (const StationType& type : site.types) {
    const std::vector<GrownPolygon> obstacles = obstaclesFor(site, type);
    LegalGround legal;
    legal.keepOut =
        draw(obstacles, hazardShapeOf(site), Marks::touched).intersectedWith(raster.touched);
    legal.cells = inside.without(legal.keepOut).without(crowded);
    if (site.candidates) legal.candidates = legalCandidates(site, obstacles, watch);
    raster.legal.push_back(std::move(legal));
  }
  return raster;
}

CellSet possiblySafeCells(const Site& site, const SiteRaster& raster, Watch& watch) {
  // A cell is unsafe all over if its centre is unsafe by more than the distance to its corners, or
  // if it lies inside an obstacle and clear of the outline.
  const double half = raster.grid.cellSize / 2;
  const double toCorner = Metric(hazardShapeOf(site)).length({half, half}) + 2 * kTolerance;
  std::vector<GrownPolygon> wide;
  std::vector<GrownPolygon> narrow;
  for (const GrownPolygon& obstacle : obstaclesFor(site, site.types.front())) {
    if (obstacle.growth > toCorner) {
      wide.push_back({obstacle.polygon, obstacle.growth - toCorner});
    } else {
      narrow.push_back({obstacle.polygon, 2 * kTolerance});
    }
  }
  const Box bounds = boundsOf(site.area);
  const auto draw = [&](std::span<const GrownPolygon> figures, Marks marks) {
    return rasterize(figures, hazardShapeOf(site), marks, raster.grid, bounds, watch);
  };
  return raster.touched.without(draw(wide, Marks::centres))
      .without(draw(narrow, Marks::centres).without(draw(narrow, Marks::outline)));
}

}  // namespace stationlayout
