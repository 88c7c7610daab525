// Bounds from the linear program of a cover, in which a station may be built in part.
//
// Each rests on a price for each target, and is true for any prices at all (docs/bounds.md). The
// iteration that finds good ones can therefore only weaken a bound, and never falsify it.
#pragma once

#include <vector>

#include "incidence/incidence.h"
#include "incidence/targets.h"
#include "run/watch.h"

namespace stationlayout::bounds {

/// A post, or a box of positions with all that any of them reaches.
struct Column {
  std::vector<TargetRun> runs;
  double cost = 1;
  /// More stations than this in it would be of no use.
  int most = 1;
};

struct LinearProgram {
  std::vector<Column> columns;
  /// For each target. Needs are 1 or more.
  std::vector<double> weights;
  std::vector<int> needs;
};

LinearProgram programOf(const Incidence& incidence);

struct Proof {
  double bound = 0;
  /// For each column, the price of its targets for each unit of its cost. A good layout draws on
  /// those near the top.
  std::vector<double> yields;
};

/// No layout that meets each need, as far as the columns can, costs less. It ends once the bound
/// exceeds `enough`.
double leastCostOfCover(const LinearProgram& program, double enough, int rounds, Watch& watch);

/// No layout that costs `budget` or less meets the needs of more weight.
Proof mostWeightFor(const LinearProgram& program, double budget, int rounds, Watch& watch);

/// No layout that meets the needs of this much weight costs less. Infinite if none can.
Proof leastCostOfWeight(const LinearProgram& program, double weight, int rounds, Watch& watch);

}  // namespace stationlayout::bounds
