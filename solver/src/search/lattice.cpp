#include "search/lattice.h"

#include <utility>

#include "run/parallel.h"

namespace stationlayout::search {
namespace {

/// Turned axes, in which the area has a bounding box of its own.
struct TurnedAxes {
  TurnedAxes(Point direction, const Outline& outline)
      : along(1 / length(Shape::circle, direction) * direction) {
    for (const Segment& edge : outline.edges()) bounds.include(toTurned(edge.from));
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

/// Rows along a frame's x axis.
struct Lattice {
  TurnedAxes axes;
  Point first;
  Point pitch;
  /// How far odd rows are shifted.
  double stagger;
  CellIndex rows;
  /// The ground that a point stands for, about it.
  Point halfCell;
};

/// Rows `pitch` apart and `inset` from both borders cover the height; they are then squeezed
/// evenly.
Lattice withRows(const TurnedAxes& axes, double firstX, double spacing, double stagger,
                 double inset, double pitch) {
  const double height = axes.bounds.height();
  const CellIndex rows = 1 + std::max(0, ceilToCell((height - 2 * inset - kTolerance) / pitch));
  const double squeeze = height / (2 * inset + (rows - 1) * pitch);
  return {axes,
          axes.bounds.min + Point{firstX, squeeze * inset},
          {spacing, squeeze * pitch},
          stagger,
          rows,
          {spacing / 2, squeeze * inset}};
}

void addHexagonal(const TurnedAxes& axes, double range, std::vector<Lattice>& lattices) {
  const double width = axes.bounds.width();
  const auto add = [&](CellIndex halfSteps) {
    const double half = width / halfSteps;
    if (half >= range) return;
    const double inset = std::sqrt(range * range - half * half);
    lattices.push_back(withRows(axes, half, 2 * half, -half, inset, range + inset));
  };
  const CellIndex regular = floorToCell(width / (std::sqrt(0.75) * range));
  for (CellIndex steps = std::max(1, regular - 2); steps <= regular + 4; ++steps) add(steps);
  // A single row, for a strip.
  const double halfHeight = axes.bounds.height() / 2;
  if (halfHeight < 0.9 * range) {
    add(2 * ceilToCell(width / (2 * std::sqrt(range * range - halfHeight * halfHeight)) + 1e-9));
  }
}

Lattice squareLattice(const TurnedAxes& axes, double range) {
  const double width = axes.bounds.width();
  const double spacing = width / std::max(1, ceilToCell((width - kTolerance) / (2 * range)));
  return withRows(axes, spacing / 2, spacing, 0, range, 2 * range);
}

/// The map's axes, and the direction of one of the area's long edges in which it is most compact.
std::vector<Point> directionsOf(const Outline& outline) {
  constexpr std::ptrdiff_t kLongEdges = 16;
  std::vector<Point> edges;
  edges.reserve(outline.edges().size());
  for (const Segment& edge : outline.edges()) {
    if (edge.to != edge.from) edges.push_back(edge.to - edge.from);
  }
  std::ranges::stable_sort(edges, {}, [](Point e) { return -length(Shape::circle, e); });
  edges.resize(std::min(std::ssize(edges), kLongEdges));
  const Point best = std::ranges::min(edges, {}, [&](Point edge) {
    const Box bounds = TurnedAxes(edge, outline).bounds;
    return bounds.width() * bounds.height();
  });
  if (best.x == 0 || best.y == 0) return {{1, 0}, {0, 1}};
  return {{1, 0}, {0, 1}, best, {-best.y, best.x}};
}

/// The points whose own ground meets the area. Going tile by tile skips the empty parts of its box.
std::vector<Point> pointsOf(const Lattice& lattice, const TiledArea& area) {
  const TurnedAxes& axes = lattice.axes;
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
    const Box near = Box::around(axes.toMap(at), length(Shape::circle, half));
    area.forEachTileIn(near, [&](int index) {
      const Piece& tile = area.tiles()[index];
      needed =
          needed ||
          (tile.edges.empty() && own.contains(axes.toTurned(tile.box.nearestTo(near.centre())))) ||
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
  std::vector<Lattice> lattices;
  if (problem.site.shape == Shape::square) {
    lattices.push_back(squareLattice(TurnedAxes({1, 0}, area.outline()), range));
  } else {
    for (const Point direction : directionsOf(area.outline())) {
      addHexagonal(TurnedAxes(direction, area.outline()), range, lattices);
    }
  }
  std::vector<std::vector<Point>> points(lattices.size());
  parallelFor(lattices.size(), [&](std::size_t i) { points[i] = pointsOf(lattices[i], area); });
  std::ranges::stable_sort(points, {}, &std::vector<Point>::size);
  points.resize(std::min(count, points.size()));
  return points;
}

}  // namespace stationlayout::search
