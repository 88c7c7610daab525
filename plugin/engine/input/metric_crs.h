// The metric CRS that a run works and writes in.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "stationlayout/site.h"

namespace stationlayout::engine {

/// Degrees in WGS 84.
struct LonLat {
  double lon = 0;
  double lat = 0;
};

/// A transformation that the user has chosen between two CRSs.
struct DatumShift {
  std::string from;
  std::string to;
  /// As PROJ reads it. It takes and gives easting or longitude first, and angles in degrees.
  std::string pipeline;
};

struct MetricCrs {
  enum class Origin { layer, utm, local, named };

  std::string wkt;
  /// "EPSG:32635", or empty if the CRS has no code.
  std::string code;
  std::string name;
  Origin origin = Origin::layer;
  /// The largest error of a length at the site, as a share of the length.
  double scaleError = 0;
  /// The least and the most map metres to a ground metre. Both are 1 in a CRS that is true to 0.1%.
  double leastScale = 1;
  double mostScale = 1;
  /// The middle of the site.
  Point centre;
  /// They hold on the way in, and on the way out to degrees.
  std::vector<DatumShift> shifts;

  /// Ground metres to map metres, rounded to the safe side.
  double mapRange(double metres) const { return metres * leastScale; }
  double mapSetback(double metres) const { return metres * mostScale; }

  Mount mapMount(const Mount& mount) const { return {mount.height, mapRange(mount.blockedRange)}; }
  /// The reverse: the ground range that `mapRange` turns into `length`, and so on.
  double groundRange(double length) const { return length / leastScale; }
  double groundClearance(double length) const { return length / mostScale; }
  double groundArea(double area) const { return area / (leastScale * mostScale); }
};

/// Safe on any thread. Setting up takes milliseconds, so convert many points in one call.
std::vector<LonLat> toLonLat(const MetricCrs& crs, std::span<const Point> points);

/// "60.171200° N, 24.941400° E".
std::string placeText(LonLat place);
/// "WGS 84 / UTM zone 35N (EPSG:32635)".
std::string crsText(const MetricCrs& crs);

}  // namespace stationlayout::engine
