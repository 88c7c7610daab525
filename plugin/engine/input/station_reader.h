// The one reader of a layer of stations, which anyone may have made or edited.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/base/text.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// What a layer says of one station. All but its number and position may be missing.
struct StationRow {
  FeatureId feature = 0;
  Point position;
  /// No two rows share one.
  int number = 0;
  std::string name;
  std::string status;
  std::string type;
  std::string notes;
  /// An ISO 8601 date.
  std::string surveyed;
  std::optional<double> range;
  std::optional<double> setback;
  std::optional<double> clearance;
  /// Its `lon` and `lat`, if the layer has those fields. NaN where they are empty.
  std::optional<LonLat> statedPlace;
  /// One for each of `StationRows::otherColumns`.
  Values otherValues;
};

struct StationRows {
  /// One for each spot.
  std::vector<StationRow> rows;
  /// The user's own columns. One that has a name of ours but other content is among them, so that
  /// nothing is lost.
  std::vector<Column> otherColumns;
  /// Names the first `range_m` or `setback_m` that is no length, with the remedy. Else empty.
  std::string badLength;
  Words warnings;
};

/// Finds the fields in any letter case, and gives out the numbers that are missing or repeated.
StationRows readStations(std::span<const Spot> spots, const Attributes& attributes);

}  // namespace stationlayout::engine
