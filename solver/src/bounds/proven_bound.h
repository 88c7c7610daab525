// The bound that goes with each goal.
#pragma once

#include "incidence/reduction.h"
#include "model/need.h"
#include "model/site_model.h"

namespace stationlayout::bounds {

/// No layout that meets the need costs less. `known` is the cost of one that does: work ends once
/// the bound reaches it.
double costOfCover(const SiteModel& model, const Need& need, double known, Effort effort,
                   Watch& watch);
/// No layout that covers this share of the demand, or else of the area, costs less. 0 if it shows
/// that none does.
double costOfShare(const SiteModel& model, double share, Effort effort, Watch& watch);
/// No layout of this many stations covers more. Requires one type.
double shareForBudget(const SiteModel& model, int budget, Effort effort, Watch& watch);

/// The fewest posts that reach all of a `Kernel`'s part, at least.
int countOfCover(const Incidence& part, Effort effort, Watch& watch);

/// The least cost from `cost` up that a layout of the site's types could have, at least.
double wholeCost(const Site& site, double cost);
/// Sets the layout's bound on the count or, with several types, on the cost.
void setBound(const Site& site, double cost, Layout& layout);
/// Sets it to `costOfCover`. Requires a layout that meets the need.
void boundCover(const SiteModel& model, const Need& need, Effort effort, Watch& watch,
                Layout& layout);

}  // namespace stationlayout::bounds
