#include "search/lattice.h"

#include <utility>

#include "run/parallel.h"

namespace stationlayout::search {
namespace {

/// Turned axes, in which the area has a bounding box of its own.
struct TurnedAxes {
  TurnedAxes(Point direction, std::span<const Segment> outline)
      : along(1 / length(direction) * direction) {
    for (const Segment& edge : outline) bounds.include(toTurned(edge.from));
  }

  Point toTurned(Point p) const {
    return {p.x * along.x + p.y * along.y, p.y * along.x - p.x * along.y};
  }
  Point toMap(Point p) const {
    return {p.x * along.x - p.y * along.y, p.y * along.x + p.x * along.y};
  }

  Point along;
  Box bounds;
};

/// The map's axes, and the direction of one of the area's long edges in which it is most compact.
std::vector<Point> directionsOf(std::span<const Segment> outline) {
  constexpr std::ptrdiff_t kLongEdges = 16;
  std::vector<Point> edges;
  edges.reserve(outline.size());
  for (const Segment& edge : outline) {
    if (edge.to != edge.from) edges.push_back(edge.to - edge.from);
  }
  std::ranges::stable_sort(edges, {}, [](Point e) { return -length(e); });
  edges.resize(std::min(std::ssize(edges), kLongEdges));
  const Point best = std::ranges::min(edges, {}, [&](Point edge) {
    const Box bounds = TurnedAxes(edge, outline).bounds;
    return bounds.width() * bounds.height();
  });
  if (best.x == 0 || best.y == 0) return {{1, 0}, {0, 1}};
  return {{1, 0}, {0, 1}, best, {-best.y, best.x}};
}

/// Demand has no one outline, so it gets that of a box about it.
std::vector<Segment> outlineOf(const SiteModel& model) {
  if (!model.isForDemand) return model.area.outline().edges();
  Box box;
  for (const Piece& tile : model.area.tiles()) box.include(tile.box.grown(kTolerance));
  return {{box.min, {box.max.x, box.min.y}}, {box.max, {box.min.x, box.max.y}}};
}

/// The points whose own ground meets the area. Going tile by tile skips the empty parts of its box.
std::vector<Point> pointsOf(const Lattice& lattice, const TurnedAxes& axes, const TiledArea& area) {
  std::vector<std::pair<CellIndex, CellIndex>> indices;
  for (const Piece& tile : area.tiles()) {
    Box near;
    for (const double x : {tile.box.min.x, tile.box.max.x}) {
      for (const double y : {tile.box.min.y, tile.box.max.y}) near.include(axes.toTurned({x, y}));
    }
    const Point low = near.min - lattice.halfCell - lattice.first;
    const Point high = near.max + lattice.halfCell - lattice.first;
    const CellIndex lastRow = std::min(lattice.rows - 1, floorToCell(high.y / lattice.pitch.y));
    for (CellIndex row = std::max(0, ceilToCell(low.y / lattice.pitch.y)); row <= lastRow; ++row) {
      const double shift = row % 2 * lattice.stagger;
      for (CellIndex column = ceilToCell((low.x - shift) / lattice.pitch.x);
           column * lattice.pitch.x + shift <= high.x; ++column) {
        indices.emplace_back(row, column);
      }
    }
  }
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());

  std::vector<Point> points;
  for (const auto& [row, column] : indices) {
    const Point at = lattice.first + Point{column * lattice.pitch.x + row % 2 * lattice.stagger,
                                           row * lattice.pitch.y};
    const Point half = 0.99 * lattice.halfCell;
    const Box own{at - half, at + half};
    bool needed = area.outline().encloses(axes.toMap(at));
    const Box near = Box::around(axes.toMap(at), length(half));
    area.forEachTileIn(near, [&](int index) {
      const Piece& tile = area.tiles()[index];
      needed = needed ||
               std::ranges::any_of(tile.points,
                                   [&](Point p) { return own.contains(axes.toTurned(p)); }) ||
               (tile.edges.empty() && tile.points.empty() &&
                own.contains(axes.toTurned(tile.box.nearestTo(near.centre())))) ||
               std::ranges::any_of(tile.edges, [&](const Segment& edge) {
                 return clip({axes.toTurned(edge.from), axes.toTurned(edge.to)}, own).has_value();
               });
    });
    if (needed) points.push_back(axes.toMap(at));
  }
  return points;
}

}  // namespace

std::vector<std::vector<Point>> fittedLattices(const Problem& problem, double range,
                                               std::size_t count) {
  const TiledArea& area = problem.model.area;
  std::vector<std::pair<Lattice, TurnedAxes>> lattices;
  const std::vector<Segment> outline = outlineOf(problem.model);
  for (const Point direction : directionsOf(outline)) {
    const TurnedAxes axes(direction, outline);
    for (const Lattice& lattice : problem.coverage().lattices(axes.bounds, axes.along, range)) {
      lattices.emplace_back(lattice, axes);
    }
  }
  std::vector<std::vector<Point>> points(lattices.size());
  parallelFor(lattices.size(), [&](std::size_t i) {
    points[i] = pointsOf(lattices[i].first, lattices[i].second, area);
  });
  std::ranges::stable_sort(points, {}, &std::vector<Point>::size);
  points.resize(std::min(count, points.size()));
  return points;
}

}  // namespace stationlayout::search
