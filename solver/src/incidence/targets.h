// Points in such an order that those in range of any place form a few unbroken runs.
#pragma once

#include <cstddef>
#include <vector>

#include "geometry/metric.h"

namespace stationlayout {

struct Target {
  Point point;
  double weight = 1;
  /// How many new stations must reach it.
  int need = 1;
  /// It stands for the square about it of this half side. `Targets` goes by its point alone.
  double spread = 0;
};

/// The targets from `begin` up to, but not including, `end`.
struct TargetRun {
  int begin = 0;
  int end = 0;

  friend auto operator<=>(const TargetRun&, const TargetRun&) = default;
};

/// Appends a run that begins no earlier than the last one ends, and joins them if they touch.
inline void append(TargetRun run, std::vector<TargetRun>& runs) {
  if (run.begin >= run.end) return;
  if (runs.empty() || runs.back().end < run.begin) return runs.push_back(run);
  runs.back().end = run.end;
}

std::vector<int> listOf(const std::vector<TargetRun>& runs);

class Targets {
 public:
  /// Sorts them into strips of this height, each from west to east.
  Targets(std::vector<Target> targets, double stripHeight, Metric metric);

  const std::vector<Target>& all() const { return targets_; }
  std::vector<double> weights() const;

  /// Exactly those within `range` of some point of `box`.
  std::vector<TargetRun> within(double range, const Box& box) const;

 private:
  struct Strip {
    double south;
    double north;
    TargetRun run;
  };

  Metric metric_;
  std::vector<Target> targets_;
  std::vector<double> eastings_;
  std::vector<Strip> strips_;
};

}  // namespace stationlayout
