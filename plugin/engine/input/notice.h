// What is wrong with the input, as a kind and its values. The layers above put it into words.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/attributes.h"

namespace stationlayout::engine {

/// What an input layer is for.
enum class Role { buildings, area, noGo, existing, candidates, demand, stations, lines };

/// Something that the user should know of a run that goes on.
struct Warning {
  enum class Kind {
    /// `features` were invalid. They were repaired, and footprints keep their setback.
    repaired,
    /// `features` have no geometry, or an empty one, and were skipped.
    noGeometry,
    /// `features` lie far from all other buildings, the nearest of them `value` metres away. The
    /// default area leaves them out.
    strayFootprints,
    /// No feature of the layer is near the area. The nearest is about `value` metres away.
    farFromArea,
    /// The named metric CRS is off by `value` percent at the site. Ranges were shortened and
    /// setbacks lengthened to make up for it.
    scaleCorrected
  };

  Kind kind = Kind::repaired;
  Role layer = Role::buildings;
  std::vector<FeatureId> features;
  double value = 0;
};

/// Input that cannot be used.
struct BadInput : std::runtime_error {
  enum class Kind {
    /// The layer has no CRS, or one that is not tied to the Earth.
    missingCrs,
    /// The layer's CRS `crs` is in degrees, but `feature` has the coordinates `x`, `y`.
    notDegrees,
    /// The layer's CRS `crs` is projected, but coordinates such as `x`, `y` can only be degrees.
    looksLikeDegrees,
    /// Coordinates such as `x`, `y` are far from any place that the layer's CRS `crs` is made for.
    outsideCrs,
    /// The layer's CRS `crs` cannot be converted to the metric one.
    noTransformation,
    /// The named metric CRS `crs` is not projected, or not in metres.
    crsNotMetric,
    /// The named metric CRS `crs` is off by `value` percent (infinite if it does not reach the
    /// site). `betterCrs` would do.
    crsUntrue,
    /// The layer spans `value` metres: too far for any one metric CRS.
    siteTooLarge,
    /// The geometry of `feature` cannot be decoded.
    unreadableGeometry,
    /// `feature` is not of the layer's kind: a line among stations, a point as the area.
    wrongGeometry,
    /// The setback, range or weight of `feature` is `value`: negative or not finite, or a range of
    /// 0.
    badValue,
    /// The layer that should give the area (the area's, or the buildings') encloses no ground.
    emptyArea,
    /// The demand layer has no features, or their weights are all 0.
    emptyDemand
  };

  struct Facts {
    Role layer = Role::buildings;
    FeatureId feature = 0;
    std::string crs;
    std::string betterCrs;
    double x = 0;
    double y = 0;
    double value = 0;
  };

  BadInput(Kind kind, Facts facts)
      : std::runtime_error("The input cannot be used."), kind(kind), facts(std::move(facts)) {}

  Kind kind;
  Facts facts;
};

}  // namespace stationlayout::engine
