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

/// A station farther than this from its `lon` and `lat`, about 2 cm, has been moved by hand.
inline constexpr double kUnmovedDegrees = 2e-7;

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
  /// Where it is, once someone has worked that out.
  LonLat place;
  /// Its `lon` and `lat`, if the layer has those fields. NaN where they are empty.
  std::optional<LonLat> statedPlace;
  /// One for each of `StationRows::otherColumns`.
  Values otherValues;
  /// False if its number was missing or repeated, and was given out.
  bool hasOwnNumber = false;
  /// In an export: whether it was given to a team, and not added by one.
  std::optional<bool> hasTeam;
  /// What the last replan did with it.
  std::string change;
  /// How far others keep from it, once it is rejected.
  std::optional<double> rejectRadius;

  /// Whether `place` differs from its `lon` and `lat`, or those have been emptied.
  bool isMovedByHand() const;
  bool hasStatus(std::string_view word) const { return lowerCase(status) == word; }
  bool stands() const { return hasStatus("built") || hasStatus("existing"); }
  /// A refused site that a replan has made up for. It counts for nothing.
  bool isRejected() const { return change == "rejected" && hasStatus("problem"); }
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

std::vector<Point> positionsOf(std::span<const StationRow> rows);

/// The range or the setback that most of them have. Empty if none has one.
std::optional<double> mostCommon(std::span<const StationRow> rows,
                                 std::optional<double> StationRow::* size);

/// Finds the fields in any letter case, and gives out the numbers that are missing or repeated,
/// all above `lastNumber`.
StationRows readStations(std::span<const Spot> spots, const Attributes& attributes,
                         int lastNumber = 0);

}  // namespace stationlayout::engine
