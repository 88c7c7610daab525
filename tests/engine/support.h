// Made-up layers and scenes.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "engine/audit/auditor.h"
#include "engine/geometry/planar.h"
#include "engine/input/scene.h"

namespace stationlayout::engine {

/// True to 0.1% from its own origin to 200 km east or west, so tests can use small coordinates.
inline constexpr const char* kPlainCrs = "+proj=tmerc +lat_0=50 +lon_0=10 +datum=WGS84";

std::vector<unsigned char> wkbOf(const std::string& wkt);

/// Features are numbered from 1. An empty string is a NULL geometry.
Layer layerOfWkt(Role role, const std::vector<std::string>& wkts,
                 const std::string& crs = kPlainCrs);
Layer layerOf(Role role, const std::vector<Polygon>& polygons, const std::string& crs = kPlainCrs);

Polygon rectangle(double x0, double y0, double x1, double y1);

/// Inputs with nothing but a rectangular area.
Inputs openGround(double width, double height);

Auditor auditorOf(Inputs inputs, const Rules& rules = {});

/// New stations, numbered from 1.
std::vector<StationRecord> stationsAt(const std::vector<Point>& positions, double range,
                                      double setback = 0);

/// The stations of a layout, of the scene's first type.
std::vector<StationRecord> recordsOf(const Scene& scene, const Layout& layout);

/// The message that `action` throws. The test fails if it throws nothing.
std::string refusalOf(const std::function<void()>& action);
std::string refusalOf(Inputs inputs, const Rules& rules = {});

/// GDAL's verdict.
bool isValid(const Polygon& polygon);

/// The same numbers with any standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high) { return low + (high - low) * engine_() / 4294967296.0; }
  int below(int count) { return static_cast<int>(engine_() % count); }
  Point pointIn(const Box& box) {
    return {between(box.low.x, box.high.x), between(box.low.y, box.high.y)};
  }
  /// A simple polygon, seldom convex, between 0.4 and 1 radius from its centre.
  Polygon star(Point centre, double radius, int corners);

 private:
  std::mt19937 engine_;
};

}  // namespace stationlayout::engine
