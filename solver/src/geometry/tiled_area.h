// The area on its exact outline, cut into pieces that can be cut further at will.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "geometry/metric.h"

namespace stationlayout {

/// Tells the points inside any of some polygons from those outside.
class Outline {
 public:
  explicit Outline(std::span<const Polygon> polygons);

  const Box& bounds() const { return bounds_; }
  const std::vector<Segment>& edges() const { return edges_; }
  /// Points on the outline itself may go either way.
  bool encloses(Point point) const;
  /// Where the outline crosses the line at `y`, ascending: in, out, in, out. Requires
  /// polygons that do not overlap.
  std::vector<double> crossingsAt(double y) const;
  /// Whether the outline passes within `kTolerance` of the point.
  bool passesThrough(Point point) const;

 private:
  std::size_t slabOf(double y) const;

  Box bounds_;
  std::vector<Segment> edges_;
  std::vector<std::uint32_t> polygonOfEdge_;
  std::vector<std::vector<std::uint32_t>> edgesOfSlab_;
};

/// The area within a box. Never empty.
struct Piece {
  Box box;
  /// The area's edges that cross the box's interior. None: the whole box is area.
  std::vector<Segment> edges;
  /// If there are any, the piece is these points and no ground. It is then never cut.
  std::vector<Point> points = {};

  /// A point of the piece that is far from `origin`: the farthest corner of a whole box, or else
  /// the farthest point on an edge.
  Point farFrom(Metric metric, Point origin) const;
  /// A point of the piece, off the sides of its box.
  Point inner() const;
};

/// A line across a box.
struct Cut {
  double Point::* axis = &Point::x;
  double at = 0;

  static Cut halving(const Box& box);
  /// Along a side of `other` that crosses `box` by more than `kTolerance` / 2, if one does.
  static std::optional<Cut> alongSideOf(const Box& other, const Box& box);
};

class TiledArea {
 public:
  /// Tiles start at the lower left corner of the area's bounding box.
  TiledArea(std::span<const Polygon> polygons, double tileSize);
  /// What lies in `window` of polygons, which may overlap, and of single points.
  TiledArea(std::span<const Polygon> polygons, std::span<const Point> points, const Box& window,
            double tileSize);

  const Outline& outline() const { return outline_; }
  const Box& bounds() const { return bounds_; }
  const Grid& tileGrid() const { return tileGrid_; }
  /// The area, tile by tile.
  const std::vector<Piece>& tiles() const { return tiles_; }

  /// Calls `visit(index)` for each tile that meets `box`.
  template <typename Visit>
  void forEachTileIn(const Box& box, const Visit& visit) const {
    const Box within = box.intersection(bounds());
    if (within.empty()) return;
    const Point low = tileGrid_.toCells(within.min);
    const Point high = tileGrid_.toCells(within.max);
    for (CellIndex row = floorToCell(low.y); row <= floorToCell(high.y); ++row) {
      for (CellIndex column = floorToCell(low.x); column <= floorToCell(high.x); ++column) {
        for (const auto* index : {&tileAt_, &pointsAt_}) {
          const auto found = index->find(key(column, row));
          if (found != index->end()) visit(found->second);
        }
      }
    }
  }

  /// The part of `piece` in `box`, if there is any.
  std::optional<Piece> part(const Piece& piece, const Box& box) const;

  /// Calls `visit(part)` for each side of the cut that holds area, the side of `first` first.
  template <typename Visit>
  void split(const Piece& piece, Cut cut, Point first, const Visit& visit) const {
    Box low = piece.box;
    Box high = piece.box;
    low.max.*cut.axis = high.min.*cut.axis = cut.at;
    if (first.*cut.axis > cut.at) std::swap(low, high);
    if (const auto side = part(piece, low)) visit(*side);
    if (const auto side = part(piece, high)) visit(*side);
  }

 private:
  static std::int64_t key(CellIndex column, CellIndex row) {
    return (std::int64_t{row} << 32) + column;
  }
  void collectTiles(const Piece& piece);

  Outline outline_;
  Box bounds_;
  Grid tileGrid_;
  std::vector<Piece> tiles_;
  std::unordered_map<std::int64_t, int> tileAt_;
  std::unordered_map<std::int64_t, int> pointsAt_;
};

/// A cut near the middle of `box` along a line of `grid`, unless the box lies within one cell.
std::optional<Cut> cutAlongGrid(const Box& box, const Grid& grid);

/// The interior of `box`, in the cell units of `grid`. Rounding does not carry it into the next
/// cell.
Box interiorInCells(const Box& box, const Grid& grid);

}  // namespace stationlayout
