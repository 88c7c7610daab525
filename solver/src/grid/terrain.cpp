#include "grid/terrain.h"

#include <utility>

#include "grid/candidates.h"
#include "grid/rasterize.h"
#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

std::vector<Figure> asFigures(const std::vector<Polygon>& polygons, double growth = 0) {
  std::vector<Figure> figures;
  figures.reserve(polygons.size());
  for (const Polygon& polygon : polygons) figures.push_back({&polygon, growth});
  return figures;
}

std::vector<Figure> obstaclesFor(const Site& site, const StationType& type) {
  std::vector<Figure> obstacles = asFigures(site.noGo);
  obstacles.reserve(obstacles.size() + site.footprints.size());
  const double least = site.types.size() > 1 ? type.setback : 0;
  for (const Footprint& footprint : site.footprints) {
    obstacles.push_back(
        {&footprint.outline, std::max(least, footprint.setback.value_or(type.setback))});
  }
  return obstacles;
}

}  // namespace

Terrain makeTerrain(const Site& site, Watch& watch) {
  const Box bounds = boundsOf(site.area);
  Terrain terrain;
  terrain.grid = {bounds.min, site.resolution ? *site.resolution : defaultResolution(site)};
  const auto draw = [&](std::span<const Figure> figures, Shape shape, Marks marks) {
    return rasterize(figures, shape, marks, terrain.grid, bounds, watch);
  };

  const std::vector<Figure> area = asFigures(site.area);
  terrain.touched = draw(area, hazardShapeOf(site), Marks::touched);
  const CellSet inside = terrain.touched.without(draw(area, hazardShapeOf(site), Marks::outline));

  std::vector<Polygon> existing;
  if (site.redundancy > 1) {
    for (const ExistingStation& station : site.existing) existing.push_back({{{station.position}}});
  }
  const CellSet crowded = draw(asFigures(existing, site.separation), Shape::circle, Marks::touched);

  for (const StationType& type : site.types) {
    const std::vector<Figure> obstacles = obstaclesFor(site, type);
    Footing footing;
    footing.keepOut =
        draw(obstacles, hazardShapeOf(site), Marks::touched).intersectedWith(terrain.touched);
    footing.legal = inside.without(footing.keepOut).without(crowded);
    if (site.candidates) footing.candidates = legalCandidates(site, obstacles, watch);
    terrain.footings.push_back(std::move(footing));
  }
  return terrain;
}

CellSet possiblySafeCells(const Site& site, const Terrain& terrain, Watch& watch) {
  // A cell is unsafe all over if its centre is unsafe by more than the distance to its corners, or
  // if it lies inside an obstacle and clear of the outline.
  const double half = terrain.grid.cellSize / 2;
  const double toCorner = length(hazardShapeOf(site), {half, half}) + 2 * kTolerance;
  std::vector<Figure> wide;
  std::vector<Figure> narrow;
  for (const Figure& obstacle : obstaclesFor(site, site.types.front())) {
    if (obstacle.growth > toCorner) {
      wide.push_back({obstacle.polygon, obstacle.growth - toCorner});
    } else {
      narrow.push_back({obstacle.polygon, 2 * kTolerance});
    }
  }
  const Box bounds = boundsOf(site.area);
  const auto draw = [&](std::span<const Figure> figures, Marks marks) {
    return rasterize(figures, hazardShapeOf(site), marks, terrain.grid, bounds, watch);
  };
  return terrain.touched.without(draw(wide, Marks::centres))
      .without(draw(narrow, Marks::centres).without(draw(narrow, Marks::outline)));
}

}  // namespace stationlayout
