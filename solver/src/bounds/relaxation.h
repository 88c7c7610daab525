// A site as a linear program that asks no more, and allows no less, than the site does.
#pragma once

#include "bounds/least_need.h"
#include "bounds/linear_program.h"
#include "model/site_model.h"

namespace stationlayout::bounds {

/// How fine a relaxation is, and how long it is worked on.
struct Fineness {
  /// The most lattice steps to a range.
  int steps;
  /// About the most runs in all columns. A large site gets fewer steps for it.
  double runs;
  int rounds;
};

Fineness finenessFor(Effort effort);
int roundsFor(const Incidence& incidence, Effort effort);

/// Its targets are some of the points that `needs` asks for.
LinearProgram relaxCover(const SiteModel& model, const LeastNeed& needs, Fineness fineness,
                         Watch& watch);

struct RelaxedShare {
  /// Its weights are shares of the demand, or else of the area.
  LinearProgram program;
  /// At least the share that the existing stations cover.
  double given = 0;
};

RelaxedShare relaxShare(const SiteModel& model, Fineness fineness, Watch& watch);

}  // namespace stationlayout::bounds
