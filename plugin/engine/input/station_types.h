// The table behind STATION_TYPES: name, range, setback and cost, and perhaps a capacity.
//
// The heading may be in any letter case and below a title, and empty rows are passed over. What
// could be read in two ways is refused, with its row.
#pragma once

#include <vector>

#include "engine/base/text.h"
#include "engine/input/source.h"
#include "stationlayout/site.h"

namespace stationlayout::engine {

struct StationTypes {
  std::vector<StationType> types;
  Words names;
  Words warnings;
};

struct OptionalColumns {
  /// If set, the columns `height` and `blocked_range` may give a type a mount in place of this.
  std::optional<Mount> usualMount;
  bool capacity = false;
};

/// A text file may have any usual encoding, delimiter and decimal mark. Throws `Refusal`.
StationTypes readStationTypes(const Source& table, const OptionalColumns& wanted = {});

}  // namespace stationlayout::engine
