#include "engine/input/metric_crs.h"

#include <cmath>

#include "engine/base/text.h"
#include "engine/input/datum.h"

namespace stationlayout::engine {

std::vector<LonLat> toLonLat(const MetricCrs& crs, std::span<const Point> points) {
  if (points.empty()) return {};
  const LonLatConverter convert(crs);
  std::vector<LonLat> places;
  places.reserve(points.size());
  for (const Point point : points) places.push_back(convert(point));
  return places;
}

std::string placeText(LonLat place) {
  const std::string lat = fixed(std::abs(place.lat), 6);
  const std::string lon = fixed(std::abs(place.lon), 6);
  return (place.lat < 0 ? tr("%1° S", lat) : tr("%1° N", lat)) + ", " +
         (place.lon < 0 ? tr("%1° W", lon) : tr("%1° E", lon));
}

std::string crsText(const MetricCrs& crs) {
  return crs.code.empty() ? crs.name : crs.name + " (" + crs.code + ')';
}

}  // namespace stationlayout::engine
