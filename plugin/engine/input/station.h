// A station as the layers hold it: what the audit judges, and what the exports hand out.
#pragma once

#include <optional>
#include <string>

#include "engine/base/attributes.h"
#include "engine/input/metric_crs.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine {

/// A station farther than this from its `lon` and `lat`, about 2 cm, has been moved by hand.
inline constexpr double kUnmovedDegrees = 2e-7;

struct StationRecord {
  int number = 0;
  /// Empty where the station has none of its own.
  std::string name;
  std::string type;
  bool existing = false;
  /// In the metric CRS. Lengths are on the ground.
  Point position;
  double range = 200;
  double setback = 20;
  /// The candidate, the existing station or the audited feature that it stands for.
  std::optional<FeatureId> source;

  /// Set by the audit.
  LonLat place;
  /// Set by the audit: the distance to the nearest building, if there is one. For squares it is
  /// measured as the setback is, along the axes.
  std::optional<double> clearance;
};

/// A station's name when it has none: "S007". It is padded for `highestNumber`, so that names sort.
std::string defaultName(int number, int highestNumber);

}  // namespace stationlayout::engine
