// Finds where a layout fails, on the exact area and to within `kTolerance`.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/tiled_area.h"
#include "model/need.h"

namespace stationlayout {

/// Cuts a tile until, in each part, enough reaches cover all of it, or few enough touch it.
class FlawFinder {
 public:
  /// Metres. Reaches this near each other count as overlapping, so that no audit finds that they
  /// do.
  static constexpr double kNearMiss = 1e-3;

  /// Keeps references to both arguments.
  FlawFinder(const SiteModel& model, const Need& need)
      : coverage_(&model.coverage), area_(&model.area), need_(&need) {}

  /// A point of `tile` that too few of `reaches` reach: nearly the deepest such, if there is any.
  std::optional<Point> deepestGap(const Piece& tile, std::span<const Reach> reaches);
  /// The same for a point that more than `cap` of them reach. Requires a tile of ground.
  std::optional<Point> deepestOverlap(const Piece& tile, std::span<const Reach> reaches, int cap);

 private:
  /// A stretch of `reaches_`.
  struct Slice {
    std::size_t begin;
    std::size_t end;
  };
  enum class Goal { hold, meet };

  std::optional<Point> find(const Piece& tile, std::span<const Reach> reaches);
  void searchPoints(std::span<const Point> points, Slice reaches);
  void searchGap(const Piece& piece, Slice reaches);
  void searchOverlap(const Piece& piece, Slice reaches);
  void searchBoxes(const Piece& piece, Slice reaches);
  std::optional<Point> pointNeeding(int count, const Piece& piece) const;

  std::span<const double> shortfalls(Goal goal, const Box& box, Slice reaches);
  Shortfall ranked(int rank, Goal goal, const Box& box, Slice reaches);
  Shortfall rankedToHold(int rank, const Box& box, Slice reaches);
  Slice within(double shortfall, const Box& box, Slice reaches);
  bool isWorthSearching(double depthBound) const;

  const Coverage* coverage_;
  const TiledArea* area_;
  const Need* need_;
  std::optional<int> cap_;
  /// A stack: each level of the recursion pushes the reaches that still matter to it.
  std::vector<Reach> reaches_;
  std::vector<double> metres_;
  std::vector<Shortfall> ranking_;
  std::optional<Point> deepest_;
  double depth_ = 0;
};

}  // namespace stationlayout
