// Merges what teams have entered in their files, by station number. See docs/field-teams.md.
//
// A file is compared with the stations as they were sent, so that an untouched copy undoes nobody's
// work. A file without that record counts only with what teams enter: a status other than `new`,
// notes, a date, and a position that is not its own `lon` and `lat`.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/input/station_reader.h"

namespace stationlayout::engine {

/// Its rows have their `place`.
struct Return {
  std::string label;
  StationRows stations;
  /// The whole layout at the time of the export, also the stations of other teams.
  std::optional<StationRows> asSent;
};

/// The first file is the layout, or one team's copy of it. Each conflict is a warning, and the
/// value that loses goes into the station's notes. Throws `Refusal` for a file of another layout.
StationRows mergeReturns(std::span<const Return> files, int lastNumber);

}  // namespace stationlayout::engine
