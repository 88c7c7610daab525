// A site's demand as the thing to cover: what of it can be reached, and what each part needs.
//
// Like the area's need, it follows from the site alone. Unreachable parts of polygons and their
// fringe are excused. Points have no edge to chase, so every one that can be reached is served.
#pragma once

#include "model/attainable_need.h"

namespace stationlayout {

inline bool isPoint(const Demand& demand) { return areaOf(demand.place) <= 0; }
inline Point pointOf(const Demand& demand) { return boundsOf(demand.place).centre(); }
/// False without any demand.
bool isAllPoints(const Site& site);
double totalWeight(const Site& site);

struct DemandModel {
  /// Its area is the demand that has weight, within the window, less the unreachable points.
  SiteModel model;
  AttainableNeed attainable;
  /// On the need's grid.
  CellSet unreachablePoints;
};

/// Holds all that a new station could reach, and the fringe of that.
Box windowOf(const SiteModel& model);

DemandModel modelDemand(const SiteModel& ofArea, const Box& window, Watch& watch);

}  // namespace stationlayout
