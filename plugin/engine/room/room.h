// Moves stations to where they have most room, and gives each its siting polygon. See
// docs/siting.md.
//
// With every station anywhere in its own polygon, all at once, each is legal and no required ground
// is lost. The polygons are convex, and are not the largest such.
#pragma once

#include <functional>
#include <vector>

#include "engine/audit/auditor.h"

namespace stationlayout::engine {

/// A station with no more room than this beyond its tolerance is told what pins it.
inline constexpr double kNoRoom = 0.1;

/// The stations of `findings`, which are those of a safe layout, with `siting`, `room` and
/// `pinnedBy` for each that does not stand yet. Those that `mayMove` are moved, but into no cell of
/// the survey's keep-out. Throws `Cancelled`.
std::vector<StationRecord> makeRoom(const Auditor& auditor, const Survey& survey,
                                    const Findings& findings,
                                    const std::function<bool(const StationRecord&)>& mayMove,
                                    const Control& control);

}  // namespace stationlayout::engine
