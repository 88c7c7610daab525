// Finds where a layout fails, on the exact area and to within `kTolerance`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "grid/ground.h"
#include "grid/requirement.h"

namespace stationlayout::search {

/// Cuts a tile until, in each part, enough zones cover all of it, or few enough touch it.
class FlawFinder {
 public:
  /// Metres. Zones that all but meet count as overlapping, so that no audit finds that they do.
  static constexpr double kNearMiss = 1e-3;

  FlawFinder(Shape shape, const Ground& ground, const Requirement& requirement)
      : shape_(shape), ground_(&ground), requirement_(&requirement) {}

  /// A point of `tile` that too few of `zones` reach: nearly the deepest such, if there is any.
  std::optional<Point> deepestGap(const Piece& tile, std::span<const Zone> zones);
  /// The same for a point that more than `cap` of them reach.
  std::optional<Point> deepestOverlap(const Piece& tile, std::span<const Zone> zones, int cap);

 private:
  /// A stretch of `zones_`.
  struct Slice {
    std::size_t begin;
    std::size_t end;
  };
  /// A zone, and how far something lies outside it.
  struct Excess {
    double metres;
    std::size_t zone;
  };

  std::optional<Point> find(const Piece& tile, std::span<const Zone> zones);
  void searchGap(const Piece& piece, Slice zones);
  void searchOverlap(const Piece& piece, Slice zones);
  void searchSquares(const Piece& piece, Slice zones);
  std::optional<Point> pointNeeding(int count, const Piece& piece) const;

  template <typename Offset>
  Excess ranked(int rank, Slice zones, const Offset& offsetFrom);
  Slice within(double excess, const Box& box, Slice zones);
  bool isWorthSearching(double depthBound) const;

  Shape shape_;
  const Ground* ground_;
  const Requirement* requirement_;
  std::optional<int> cap_;
  /// A stack: each level of the recursion pushes the zones that still matter to it.
  std::vector<Zone> zones_;
  std::vector<Excess> excesses_;
  std::optional<Point> deepest_;
  double depth_ = 0;
};

}  // namespace stationlayout::search
