// The places that lie farther from their nearest station than all places around them.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "geometry/tiled_area.h"

namespace stationlayout::range {

struct Peak {
  /// How fast the distance grows as a station moves.
  struct Slope {
    int station = 0;
    Point direction;
  };

  Point point;
  double distance = 0;
  /// Those that are not used are zero.
  std::array<Slope, 3> slopes{};
};

/// On ground, peaks are corners of the stations' Voronoi cells, points where their sides cross the
/// outline, and corners of the outline. Distances are straight lines.
class PeakFinder {
 public:
  /// Keeps a reference to `outline`. `points` count as well.
  PeakFinder(const Outline& outline, std::vector<Point> points);

  /// Requires at least one station. Valid until the next call.
  const std::vector<Peak>& find(std::span<const Point> stations);
  /// Pairs of a place and a station that were compared so far.
  double work() const { return work_; }

 private:
  /// A corner of a cell, and the station beyond the side that starts there: -1 for none.
  struct Corner {
    Point point;
    int beyond;
  };

  void findCell(int station);
  void cutCell(int station, int other);
  void addCellCorners(int station);
  void walkOutline();
  int walkEdge(const Segment& edge, int owner);
  void addSingle(Point point, int station);
  int nearestTo(Point point);

  const Outline* outline_;
  std::vector<Point> points_;
  std::span<const Point> stations_;
  std::vector<std::vector<int>> neighbours_;
  std::vector<Corner> cell_;
  std::vector<Corner> cut_;
  std::vector<Peak> peaks_;
  double work_ = 0;
};

}  // namespace stationlayout::range
