#include "engine/input/files/city_model.h"

#include <algorithm>

#include "engine/input/files/gdal_source.h"

namespace stationlayout::engine {
namespace {

/// Measured against its length, so that it holds in degrees as in metres.
bool isWall(const Polygon& face) {
  constexpr double kThinnest = 1e-4;
  const Ring& ring = face.rings.front();
  return std::abs(signedArea(ring)) <= kThinnest * lengthOf(ring) * lengthOf(ring);
}

bool liesUnder(const Polygon& wall, const std::vector<const Polygon*>& roofs) {
  const double slack = 1e-3 * lengthOf(wall.rings.front());
  return std::ranges::all_of(wall.rings.front(), [&](Point corner) {
    return std::ranges::any_of(
        roofs, [&](const Polygon* roof) { return signedDistance(corner, *roof) <= slack; });
  });
}

}  // namespace

std::vector<unsigned char> wkbOfFaces(const std::vector<Polygon>& faces) {
  std::vector<const Polygon*> roofs;
  for (const Polygon& face : faces) {
    if (!isWall(face)) roofs.push_back(&face);
  }
  OGRGeometryCollection solid;
  for (const Polygon& face : faces) {
    // Most faces are such walls. They add no ground, and each would be repaired as a broken ring.
    if (isWall(face) && liesUnder(face, roofs)) continue;
    OGRPolygon polygon;
    for (const Ring& vertices : face.rings) {
      OGRLinearRing ring;
      for (const Point vertex : vertices) ring.addPoint(vertex.x, vertex.y);
      polygon.addRing(&ring);
    }
    polygon.closeRings();
    solid.addGeometry(&polygon);
  }
  return wkbOf(solid.IsEmpty() ? nullptr : &solid);
}

Refusal partOfCityModel(const std::string& parameter) {
  return Refusal(tr(
      "%1: a filter, a selection or an edit cannot be applied to a city model, of which GDAL and "
      "QGIS see only a part. Give the whole file, and choose the ground with AREA.",
      parameter));
}

Refusal damagedCityModel(const std::string& parameter, const std::string& path,
                         const std::string& evidence) {
  return Refusal(
      tr("%1: the city model “%2” is cut short or damaged (%3). Copy or export it again.",
         parameter, path, evidence));
}

void requireBuildings(const Source& model, const std::string& path) {
  if (model.featureCount > 0) return;
  throw Refusal(tr("%1: the city model “%2” holds no building. Choose the file of its buildings.",
                   model.parameter, path));
}

}  // namespace stationlayout::engine
