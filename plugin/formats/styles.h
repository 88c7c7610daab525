// How the layers look and behave in QGIS, as QML documents.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "formats/table.h"
#include "stationlayout/geometry.h"

namespace stationlayout::formats {

/// What a layer's style depends on.
struct StyleSubject {
  LayerKind kind = LayerKind::stations;
  /// Gaps may be polygons or lines.
  Table::Geometry geometry = Table::Geometry::point;
  /// "EPSG:32635", or empty.
  std::string crsCode;
  /// The values of the stations' field `type`. Each gets a symbol, up to `Limits::stationTypes`.
  std::set<std::string> types;
  /// A station that is added by hand gets a higher number.
  int lastNumber = 0;
  /// If the stations have the fields `load` and `capacity`, they are drawn by their load.
  std::optional<double> greatestLoad;
  /// Only the demand counts, so gaps in the ground are no cause for alarm.
  bool isForDemand = false;
};

/// Symbols and, for stations, labels and the defaults that fill in one added by hand.
std::string layerStyle(const StyleSubject& subject);

/// For a record that is not to be seen or edited.
std::string hiddenStyle();

/// For FIELD_PACKAGE: symbols by status with the hazard zone of that shape, and the teams' form.
std::string fieldStyle(Shape hazardShape, const std::string& crsCode, int lastNumber);

}  // namespace stationlayout::formats
