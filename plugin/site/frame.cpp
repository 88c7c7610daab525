#include "site/frame.h"

#include "site/input/crs.h"

namespace stationlayout::site {

std::vector<LonLat> toLonLat(const Frame& frame, std::span<const Point> points) {
  if (points.empty()) return {};
  const Transform toDegrees =
      Transform::between(Crs::read(frame.wkt).value(), Crs::wgs84()).value();
  std::vector<LonLat> places;
  places.reserve(points.size());
  for (const Point point : points) {
    const Point degrees = toDegrees(point);
    places.push_back({degrees.x, degrees.y});
  }
  return places;
}

}  // namespace stationlayout::site
