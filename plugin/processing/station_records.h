// Stations as the audit takes them, from the fields that `place` writes and people edit.
#pragma once

#include <QStringList>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "export/table.h"
#include "engine/audit/findings.h"
#include "engine/input/scene.h"

namespace stationlayout::processing {

/// Where a station's range and setback come from. Its `type` comes first, if `typeNames` has it.
struct Sizing {
  std::span<const std::string> typeNames;
  std::span<const StationType> types;
  /// RANGE and SETBACK, if given. Without them, a station with empty fields is like most others.
  std::optional<double> range;
  std::optional<double> setback;
  /// They overrule `range_m` and `setback_m`, but for the range of an existing station.
  bool overrule = false;
};

/// Reads `station`, `name`, `status`, `type`, `range_m` and `setback_m`, in any letter case. All
/// are optional. Throws `QgsProcessingException` for a value that cannot be.
std::vector<engine::StationRecord> recordsOf(std::span<const engine::Spot> spots,
                                           const exports::Attributes& attributes,
                                           const Sizing& sizing, QStringList& warnings);

/// Gives existing stations the names that they have in their own layer.
void nameExisting(std::span<engine::StationRecord> stations, const exports::Attributes& existing);

/// Appends those of `existing` that are not among `stations` already, with the next numbers.
void appendExisting(std::vector<engine::StationRecord>& stations,
                    std::vector<engine::StationRecord> existing);

/// Whether some `range_m` is set, and differs from `range`.
bool hasOtherRange(const exports::Attributes& attributes, double range);

/// Empties each clearance above `knownWithin`, where a building that was not read may be nearer.
void forgetClearances(std::span<engine::StationRecord> stations, std::optional<double> knownWithin);

}  // namespace stationlayout::processing
