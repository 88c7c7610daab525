// Points that stand for the open ground, or for the demand, and which of them a station sees.
//
// Ground is sampled on a grid, whose blocks of 8 by 8 are one word each. Points of demand follow in
// words of their own.
#pragma once

#include <vector>

#include "coverage/coverage.h"
#include "raster/rasterize.h"
#include "run/watch.h"
#include "sight/view.h"

namespace stationlayout::sight {

/// One thread's memory for `Samples::viewOf`.
struct Canvas {
  Shadows shadows;
  std::vector<Bits> rows;
  std::vector<int> points;
  View view;
};

class Samples {
 public:
  /// Keeps a reference to `coverage`. Samples of different spacings share no lines.
  Samples(const Site& site, const Coverage& coverage, double spacing, Watch& watch);

  /// The box that holds the grid of this site.
  static Box boundsFor(const Site& site);

  /// By word: which bits are samples.
  const std::vector<Bits>& present() const { return present_; }
  Point pointOf(std::size_t word, int bit) const;

  bool hasWeights() const { return !weights_.empty(); }
  /// Without weights, each sample is worth 1.
  double worthOf(std::size_t word, Bits bits) const;
  double totalWorth() const { return total_; }

  /// It lasts until the canvas is used again.
  const View& viewOf(const Reach& reach, Canvas& canvas) const;

 private:
  struct DemandPoint {
    Point point;
    double weight = 0;
    /// No line of sight reaches it.
    bool isIndoors = false;
  };

  void addDemand(const Site& site, const std::vector<Bits>& built, Watch& watch);
  void addPoints(const Site& site);
  template <class Visit>
  void forEachCellOf(std::span<const GrownPolygon> figures, Watch& watch, const Visit& visit) const;
  void viewGround(const Reach& reach, Canvas& canvas) const;
  void viewPoints(const Reach& reach, Canvas& canvas) const;

  const Coverage& coverage_;
  Box bounds_;
  Grid grid_;
  /// In blocks.
  int columns_ = 0;
  int rows_ = 0;
  std::vector<Bits> present_;
  std::vector<float> weights_;
  double total_ = 0;
  std::vector<DemandPoint> points_;
  Buckets pointIndex_;
};

}  // namespace stationlayout::sight
