// Stations as the audit takes them: each with one range and one setback.
#pragma once

#include <vector>

#include "engine/input/station_reader.h"
#include "engine/jobs/site_loader.h"

namespace stationlayout::engine {

/// Whether the request's range and setback overrule a station's `range_m` and `setback_m`, or only
/// stand in for them. An existing station always keeps its own range.
enum class GivenSizes { overrule, standIn };

/// A station's `type` decides first, if the site has a table of types. Appends to `read.warnings`.
/// Throws `Refusal` for a length that cannot be read.
std::vector<StationRecord> recordsOf(StationRows& read, const SiteRequest& request,
                                     const LoadedSite& loaded, GivenSizes given);

/// The rows of EXISTING.
StationRows existingOf(const LoadedSite& loaded);

/// Appends the site's existing stations that are not among `stations` already, with their own names
/// and the next numbers.
void appendExisting(std::vector<StationRecord>& stations, std::span<const StationRow> rows,
                    const LoadedSite& loaded);

}  // namespace stationlayout::engine
