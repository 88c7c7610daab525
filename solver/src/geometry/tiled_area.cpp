#include "geometry/tiled_area.h"

namespace stationlayout {
namespace {

/// An edge that only runs along a side of a box does not cross it.
constexpr double kGrazing = kTolerance / 8;

}  // namespace

Outline::Outline(std::span<const Polygon> polygons) : bounds_(boundsOf(polygons)) {
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    forEachEdge(polygons[i], [&](Point from, Point to) { edges_.push_back({from, to}); });
    polygonOfEdge_.resize(edges_.size(), i);
  }
  edgesOfSlab_.resize(std::clamp<std::size_t>(edges_.size() / 4, 1, 1024));
  for (std::uint32_t i = 0; i < edges_.size(); ++i) {
    const auto [low, high] = std::minmax(edges_[i].from.y, edges_[i].to.y);
    for (std::size_t slab = slabOf(low - kTolerance); slab <= slabOf(high + kTolerance); ++slab) {
      edgesOfSlab_[slab].push_back(i);
    }
  }
}

std::size_t Outline::slabOf(double y) const {
  const auto slabs = static_cast<double>(edgesOfSlab_.size());
  const double slab = (y - bounds_.min.y) / std::max(bounds_.height(), kTolerance) * slabs;
  return static_cast<std::size_t>(std::clamp(slab, 0.0, slabs - 1));
}

bool Outline::encloses(Point point) const {
  if (!bounds_.contains(point)) return false;
  bool inside = false;
  std::uint32_t polygon = 0;
  for (const std::uint32_t i : edgesOfSlab_[slabOf(point.y)]) {
    if (inside && polygonOfEdge_[i] != polygon) break;
    polygon = polygonOfEdge_[i];
    const Point a = edges_[i].from - point;
    const Point b = edges_[i].to - point;
    if ((a.y > 0) != (b.y > 0) && a.x - a.y / (b.y - a.y) * (b.x - a.x) > 0) inside = !inside;
  }
  return inside;
}

std::vector<double> Outline::crossingsAt(double y) const {
  std::vector<double> crossings;
  for (const std::uint32_t i : edgesOfSlab_[slabOf(y)]) {
    const auto [a, b] = edges_[i];
    if ((a.y > y) != (b.y > y)) crossings.push_back(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
  }
  std::ranges::sort(crossings);
  return crossings;
}

bool Outline::passesThrough(Point point) const {
  if (!bounds_.grown(kTolerance).contains(point)) return false;
  return std::ranges::any_of(edgesOfSlab_[slabOf(point.y)], [&](std::uint32_t i) {
    return clip(edges_[i], Box::around(point, kTolerance)).has_value();
  });
}

Point Piece::farFrom(Metric metric, Point origin) const {
  const Point centre = box.centre();
  if (edges.empty()) {
    return {origin.x < centre.x ? box.max.x : box.min.x,
            origin.y < centre.y ? box.max.y : box.min.y};
  }
  Point farthest = edges.front().from;
  for (const Segment& edge : edges) {
    for (const Point end : {edge.from, edge.to}) {
      if (metric.length(end - origin) > metric.length(farthest - origin)) farthest = end;
    }
  }
  return farthest;
}

Point Piece::inner() const {
  return edges.empty() ? box.centre() : 0.5 * (edges.front().from + edges.front().to);
}

Cut Cut::halving(const Box& box) {
  return box.width() >= box.height() ? Cut{&Point::x, box.centre().x}
                                     : Cut{&Point::y, box.centre().y};
}

std::optional<Cut> Cut::alongSideOf(const Box& other, const Box& box) {
  const Box interior = box.grown(-kTolerance / 2);
  for (const auto axis : {&Point::x, &Point::y}) {
    for (const double side : {other.min.*axis, other.max.*axis}) {
      if (interior.min.*axis < side && side < interior.max.*axis) return Cut{axis, side};
    }
  }
  return {};
}

TiledArea::TiledArea(std::span<const Polygon> polygons, double tileSize)
    : TiledArea(polygons, {}, boundsOf(polygons), tileSize) {}

TiledArea::TiledArea(std::span<const Polygon> polygons, std::span<const Point> points,
                     const Box& window, double tileSize)
    : outline_(polygons), bounds_(window), tileGrid_{window.min, tileSize} {
  if (const Box ground = outline_.bounds().intersection(window); !ground.empty()) {
    if (const auto whole = part({ground, outline_.edges()}, ground)) collectTiles(*whole);
  }
  for (const Point point : points) {
    if (!window.contains(point)) continue;
    const CellIndex column = floorToCell(tileGrid_.toCells(point).x);
    const CellIndex row = floorToCell(tileGrid_.toCells(point).y);
    const auto [entry, isNew] = pointsAt_.try_emplace(key(column, row), tiles_.size());
    if (isNew) tiles_.emplace_back();
    tiles_[entry->second].points.push_back(point);
    tiles_[entry->second].box.include(point);
  }
}

std::optional<Piece> TiledArea::part(const Piece& piece, const Box& box) const {
  Piece result{box, {}};
  if (piece.edges.empty()) return result;
  const Box interior = box.grown(-kGrazing);
  for (const Segment& edge : piece.edges) {
    if (!clip(edge, interior)) continue;
    if (const auto inside = clip(edge, box)) result.edges.push_back(*inside);
  }
  if (result.edges.empty() && !outline_.encloses(box.centre())) return {};
  return result;
}

void TiledArea::collectTiles(const Piece& piece) {
  if (const auto cut = cutAlongGrid(piece.box, tileGrid_)) {
    split(piece, *cut, piece.box.min, [&](const Piece& side) { collectTiles(side); });
    return;
  }
  const Point tile = tileGrid_.toCells(piece.box.centre());
  tileAt_[key(floorToCell(tile.x), floorToCell(tile.y))] = static_cast<int>(tiles_.size());
  tiles_.push_back(piece);
}

Box interiorInCells(const Box& box, const Grid& grid) {
  const Box interior = box.grown(-kTolerance / 4);
  return {grid.toCells(interior.min), grid.toCells(interior.max)};
}

std::optional<Cut> cutAlongGrid(const Box& box, const Grid& grid) {
  const Box cells = interiorInCells(box, grid);
  const CellIndex columns = ceilToCell(cells.max.x) - floorToCell(cells.min.x);
  const CellIndex rows = ceilToCell(cells.max.y) - floorToCell(cells.min.y);
  if (columns <= 1 && rows <= 1) return {};
  const auto axis = columns >= rows ? &Point::x : &Point::y;
  const CellIndex line = floorToCell(cells.min.*axis) + std::max(columns, rows) / 2;
  return Cut{axis, grid.origin.*axis + line * grid.cellSize};
}

}  // namespace stationlayout
