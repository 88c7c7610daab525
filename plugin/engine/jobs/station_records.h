// Stations as the audit takes them: each with one range and one setback, and all that it keeps for
// life.
#pragma once

#include <vector>

#include "engine/input/station_reader.h"
#include "engine/jobs/site_loader.h"

namespace stationlayout::engine {

struct Roster {
  /// Those that count.
  std::vector<StationRecord> stations;
  Ledger ledger;
};

/// Whether the request's sizes overrule a station's own, such as its `range_m`, or only stand in
/// for them. An existing station always keeps its own range and mount.
struct Overruled {
  bool range = false;
  bool setback = false;
  bool height = false;
  bool blockedRange = false;
  bool capacity = false;
};

/// A station's `type` decides first, if the site has a table of types. Appends to `read.warnings`.
/// Throws `Refusal` for a length that cannot be read.
Roster rosterOf(StationRows& read, const SiteRequest& request, const LoadedSite& loaded,
                Overruled overruled);

/// The rows and the stations of EXISTING. Call them before `fitSiteTo`.
StationRows existingRowsOf(const LoadedSite& loaded);
Roster existingOf(const StationRows& read, const SiteRequest& request, const LoadedSite& loaded,
                  Monitor& monitor);

/// With service areas: finds the candidate that each station stands on. Where several share a
/// place, its key in the layer's `attributes` tells which. Throws `Refusal` if it does not.
void findCandidates(Roster& roster, const Attributes& attributes, const LoadedSite& loaded);

/// Appends those that are not in the roster already. One without a number of its own, or whose
/// number is taken, is left for `numberTheRest`.
void appendExisting(Roster& roster, const Roster& existing);

/// Gives the next numbers to the added stations, and then to any other without one.
void numberTheRest(Roster& roster);

/// Makes the stations that stand the site's existing ones, and closes the ground about each refused
/// site, by `leastRadius` or more.
void fitSiteTo(const Roster& roster, Scene& scene, double leastRadius = 0);

double rejectRadiusOf(const StationRecord& refused);

/// A station that the solver has placed, with the attributes of its candidate.
void placeAt(const Station& placed, const LoadedSite& loaded, StationRecord& station,
             Ledger& ledger);

void warnOfProblemStations(const Roster& roster, Monitor& monitor);

}  // namespace stationlayout::engine
