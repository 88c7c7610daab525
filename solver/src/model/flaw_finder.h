// Finds where a layout fails, on the exact area and to within `kTolerance`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/tiled_area.h"
#include "model/need.h"

namespace stationlayout {

/// Cuts a tile until, in each part, enough zones cover all of it, or few enough touch it.
class FlawFinder {
 public:
  /// Metres. Zones that all but meet count as overlapping, so that no audit finds that they do.
  static constexpr double kNearMiss = 1e-3;

  FlawFinder(Shape shape, const TiledArea& area, const Need& need)
      : shape_(shape), area_(&area), need_(&need) {}

  /// A point of `tile` that too few of `reaches` reach: nearly the deepest such, if there is any.
  std::optional<Point> deepestGap(const Piece& tile, std::span<const Reach> reaches);
  /// The same for a point that more than `cap` of them reach.
  std::optional<Point> deepestOverlap(const Piece& tile, std::span<const Reach> reaches, int cap);

 private:
  /// A stretch of `reaches_`.
  struct Slice {
    std::size_t begin;
    std::size_t end;
  };
  /// A zone, and how far something lies outside it.
  struct Excess {
    double metres;
    std::size_t reach;
  };

  std::optional<Point> find(const Piece& tile, std::span<const Reach> reaches);
  void searchGap(const Piece& piece, Slice reaches);
  void searchOverlap(const Piece& piece, Slice reaches);
  void searchSquares(const Piece& piece, Slice reaches);
  std::optional<Point> pointNeeding(int count, const Piece& piece) const;

  template <typename Offset>
  Excess ranked(int rank, Slice reaches, const Offset& offsetFrom);
  Slice within(double excess, const Box& box, Slice reaches);
  bool isWorthSearching(double depthBound) const;

  Shape shape_;
  const TiledArea* area_;
  const Need* need_;
  std::optional<int> cap_;
  /// A stack: each level of the recursion pushes the zones that still matter to it.
  std::vector<Reach> reaches_;
  std::vector<Excess> excesses_;
  std::optional<Point> deepest_;
  double depth_ = 0;
};

}  // namespace stationlayout
