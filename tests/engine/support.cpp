#include "engine/support.h"

#include <ogr_api.h>

#include <algorithm>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "engine/geometry/shapes.h"

namespace stationlayout::engine {

std::vector<unsigned char> wkbOf(const std::string& wkt) {
  if (wkt.empty()) return {};
  std::string text = wkt;
  char* cursor = text.data();
  OGRGeometryH geometry = nullptr;
  if (OGR_G_CreateFromWkt(&cursor, nullptr, &geometry) != OGRERR_NONE) {
    throw std::invalid_argument(wkt);
  }
  std::vector<unsigned char> wkb(OGR_G_WkbSize(geometry));
  OGR_G_ExportToIsoWkb(geometry, wkbNDR, wkb.data());
  OGR_G_DestroyGeometry(geometry);
  return wkb;
}

Layer layerOfWkt(Role role, const std::vector<std::string>& wkts, const std::string& crs) {
  Layer layer(role, crs);
  FeatureId id = 0;
  for (const std::string& wkt : wkts) layer.add(++id, wkbOf(wkt));
  return layer;
}

Layer layerOf(Role role, const std::vector<Polygon>& polygons, const std::string& crs) {
  Layer layer(role, crs);
  FeatureId id = 0;
  for (const Polygon& polygon : polygons) layer.add(++id, toWkb(polygon));
  return layer;
}

Polygon rectangle(double x0, double y0, double x1, double y1) {
  return {{Box{{x0, y0}, {x1, y1}}.ring()}};
}

Inputs openGround(double width, double height) {
  return {.area = layerOf(Role::area, {rectangle(0, 0, width, height)})};
}

Auditor auditorOf(Inputs inputs, const Rules& rules) {
  return Auditor(std::make_shared<Scene>(prepare(std::move(inputs), rules)));
}

std::vector<StationRecord> stationsAt(const std::vector<Point>& positions, double range,
                                      double setback) {
  std::vector<StationRecord> stations;
  stations.reserve(positions.size());
  for (const Point position : positions) {
    stations.push_back({.number = static_cast<int>(stations.size()) + 1,
                        .position = position,
                        .range = range,
                        .setback = setback});
  }
  return stations;
}

std::vector<StationRecord> recordsOf(const Scene& scene, const Layout& layout) {
  std::vector<Point> positions(layout.stations.size());
  std::ranges::transform(layout.stations, positions.begin(), &Station::position);
  return stationsAt(positions, scene.rules.types[0].range, scene.rules.types[0].setback);
}

std::string refusalOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const Refusal& refusal) {
    return refusal.what();
  }
  throw std::logic_error("The input was accepted.");
}

std::string refusalOf(Inputs inputs, const Rules& rules) {
  return refusalOf([&] { prepare(std::move(inputs), rules); });
}

bool isValid(const Polygon& polygon) {
  const std::vector<unsigned char> wkb = toWkb(polygon);
  OGRGeometryH geometry = nullptr;
  OGR_G_CreateFromWkb(wkb.data(), nullptr, &geometry, static_cast<int>(wkb.size()));
  const bool valid = geometry != nullptr && OGR_G_IsValid(geometry) != 0;
  OGR_G_DestroyGeometry(geometry);
  return valid;
}

Polygon Dice::star(Point centre, double radius, int corners) {
  Ring ring;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * (i + between(0, 0.8)) / corners;
    ring.push_back(plus(centre, polar(radius * between(0.4, 1), angle)));
  }
  return {{ring}};
}

}  // namespace stationlayout::engine
