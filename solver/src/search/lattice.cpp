#include "search/lattice.h"

#include <utility>

#include "parallel.h"

namespace stationlayout::search {
namespace {

/// Turned axes, in which the area has a bounding box of its own.
struct Frame {
  Frame(Point direction, const Outline& outline)
      : along(1 / length(Shape::circle, direction) * direction) {
    for (const Segment& edge : outline.edges()) bounds.include(toFrame(edge.from));
  }

  Point toFrame(Point p) const {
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
  Frame frame;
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
Lattice withRows(const Frame& frame, double firstX, double spacing, double stagger, double inset,
                 double pitch) {
  const double height = frame.bounds.height();
  const CellIndex rows = 1 + std::max(0, ceilToCell((height - 2 * inset - kTolerance) / pitch));
  const double squeeze = height / (2 * inset + (rows - 1) * pitch);
  return {frame,
          frame.bounds.min + Point{firstX, squeeze * inset},
          {spacing, squeeze * pitch},
          stagger,
          rows,
          {spacing / 2, squeeze * inset}};
}

void addHexagonal(const Frame& frame, double range, std::vector<Lattice>& lattices) {
  const double width = frame.bounds.width();
  const auto add = [&](CellIndex halfSteps) {
    const double half = width / halfSteps;
    if (half >= range) return;
    const double inset = std::sqrt(range * range - half * half);
    lattices.push_back(withRows(frame, half, 2 * half, -half, inset, range + inset));
  };
  const CellIndex regular = floorToCell(width / (std::sqrt(0.75) * range));
  for (CellIndex steps = std::max(1, regular - 2); steps <= regular + 4; ++steps) add(steps);
  // A single row, for a strip.
  const double halfHeight = frame.bounds.height() / 2;
  if (halfHeight < 0.9 * range) {
    add(2 * ceilToCell(width / (2 * std::sqrt(range * range - halfHeight * halfHeight)) + 1e-9));
  }
}

Lattice squareLattice(const Frame& frame, double range) {
  const double width = frame.bounds.width();
  const double spacing = width / std::max(1, ceilToCell((width - kTolerance) / (2 * range)));
  return withRows(frame, spacing / 2, spacing, 0, range, 2 * range);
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
    const Box bounds = Frame(edge, outline).bounds;
    return bounds.width() * bounds.height();
  });
  if (best.x == 0 || best.y == 0) return {{1, 0}, {0, 1}};
  return {{1, 0}, {0, 1}, best, {-best.y, best.x}};
}

/// The points whose own ground meets the area. Going tile by tile skips the empty parts of its box.
std::vector<Point> pointsOf(const Lattice& lattice, const Ground& ground) {
  const Frame& frame = lattice.frame;
  std::vector<std::pair<CellIndex, CellIndex>> indices;
  for (const Piece& tile : ground.tiles()) {
    Box near;
    for (const double x : {tile.box.min.x, tile.box.max.x}) {
      for (const double y : {tile.box.min.y, tile.box.max.y}) near.include(frame.toFrame({x, y}));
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
    const Point reach = 0.99 * lattice.halfCell;
    const Box own{at - reach, at + reach};
    bool needed = ground.outline().encloses(frame.toMap(at));
    const Box near = Box::around(frame.toMap(at), length(Shape::circle, reach));
    ground.forEachTileIn(near, [&](int index) {
      const Piece& tile = ground.tiles()[index];
      needed =
          needed ||
          (tile.edges.empty() && own.contains(frame.toFrame(tile.box.nearestTo(near.centre())))) ||
          std::ranges::any_of(tile.edges, [&](const Segment& edge) {
            return clip({frame.toFrame(edge.from), frame.toFrame(edge.to)}, own).has_value();
          });
    });
    if (needed) points.push_back(frame.toMap(at));
  }
  return points;
}

}  // namespace

std::vector<std::vector<Point>> fittedLattices(const Problem& problem, double range,
                                               std::size_t count) {
  const Ground& ground = problem.supply.ground;
  std::vector<Lattice> lattices;
  if (problem.site.shape == Shape::square) {
    lattices.push_back(squareLattice(Frame({1, 0}, ground.outline()), range));
  } else {
    for (const Point direction : directionsOf(ground.outline())) {
      addHexagonal(Frame(direction, ground.outline()), range, lattices);
    }
  }
  std::vector<std::vector<Point>> points(lattices.size());
  parallelFor(lattices.size(), [&](std::size_t i) { points[i] = pointsOf(lattices[i], ground); });
  std::ranges::stable_sort(points, {}, &std::vector<Point>::size);
  points.resize(std::min(count, points.size()));
  return points;
}

}  // namespace stationlayout::search
