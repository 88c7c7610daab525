#include "engine/input/wkb_reader.h"

#include <ogr_geometry.h>

#include <algorithm>
#include <utility>

#include "engine/geometry/planar.h"
#include "engine/input/curves.h"

namespace stationlayout::engine {
namespace {

Stretch stretchOf(const OGRSimpleCurve& line) {
  Stretch stretch{std::vector<Point>(line.getNumPoints()),
                  wkbFlatten(line.getGeometryType()) == wkbCircularString};
  for (int i = 0; i < line.getNumPoints(); ++i) stretch.vertices[i] = {line.getX(i), line.getY(i)};
  return stretch;
}

Curve curveOf(const OGRCurve& line) {
  if (wkbFlatten(line.getGeometryType()) != wkbCompoundCurve) {
    return {stretchOf(*line.toSimpleCurve())};
  }
  Curve curve;
  for (const OGRCurve* part : *line.toCompoundCurve()) {
    curve.push_back(stretchOf(*part->toSimpleCurve()));
  }
  return curve;
}

/// QGIS hands a MultiPatch over as a multi-polygon; only its heights tell.
bool isSolid(const OGRGeometryCollection& members) {
  if (members.getNumGeometries() < 2) return false;
  if (wkbFlatten(members.getGeometryType()) == wkbGeometryCollection) return true;
  OGREnvelope3D bounds;
  if (members.Is3D()) members.getEnvelope(&bounds);
  return bounds.MinZ < bounds.MaxZ;
}

struct Reader {
  bool growCurves;
  std::vector<Part>& parts;
  bool damaged = false;

  /// A roof within the outline of another must not be taken for a courtyard, so the polygons of a
  /// solid are faces.
  void read(const OGRGeometry& geometry, Part::Kind kindOfPolygons) {
    const auto is = [type = wkbFlatten(geometry.getGeometryType())](OGRwkbGeometryType kind) {
      return OGR_GT_IsSubClassOf(type, kind) != 0;
    };
    if (is(wkbCurvePolygon)) {
      addPart(polygonOf(*geometry.toCurvePolygon()), kindOfPolygons);
    } else if (is(wkbGeometryCollection)) {
      const OGRGeometryCollection& members = *geometry.toGeometryCollection();
      if (isSolid(members)) kindOfPolygons = Part::Kind::face;
      for (const OGRGeometry* member : members) read(*member, kindOfPolygons);
    } else if (is(wkbPolyhedralSurface)) {
      for (const OGRPolygon* face : *geometry.toPolyhedralSurface()) read(*face, Part::Kind::face);
    } else if (is(wkbCurve)) {
      const OGRCurve& line = *geometry.toCurve();
      addPart({{cleaned(line.get_IsClosed() ? verticesOf(line, false) : flattened(curveOf(line)))}},
              Part::Kind::line);
    } else if (!geometry.IsEmpty()) {
      const Point point{geometry.toPoint()->getX(), geometry.toPoint()->getY()};
      if (isFinite(point)) addPart({{{point}}}, Part::Kind::point);
    }
  }

  std::vector<Point> verticesOf(const OGRCurve& ring, bool isHole) const {
    if (wkbFlatten(ring.getGeometryType()) == wkbLineString) {
      return stretchOf(*ring.toSimpleCurve()).vertices;
    }
    return growCurves ? flattenedOutwards(curveOf(ring), isHole) : flattened(curveOf(ring));
  }

  Polygon polygonOf(const OGRCurvePolygon& rings) {
    Polygon polygon;
    for (const OGRCurve* stored : rings) {
      Ring ring = cleaned(verticesOf(*stored, stored != rings.getExteriorRingCurve()));
      if (ring.empty()) continue;
      if (ring.back() != ring.front()) {
        damaged = true;
      } else if (ring.size() > 1) {
        ring.pop_back();
      }
      polygon.rings.push_back(std::move(ring));
    }
    return polygon;
  }

  std::vector<Point> cleaned(std::vector<Point> vertices) {
    if (std::erase_if(vertices, [](Point p) { return !isFinite(p); }) > 0) damaged = true;
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    return vertices;
  }

  void addPart(Polygon shape, Part::Kind kind) {
    if (shape.rings.empty() || shape.rings.front().empty()) return;
    parts.push_back({std::move(shape), kind});
  }
};

}  // namespace

Decoded readWkb(std::span<const unsigned char> wkb, bool growCurves, std::vector<Part>& parts) {
  OGRGeometry* read = nullptr;
  const OGRErr error = OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &read, wkb.size());
  const OGRGeometryUniquePtr geometry(read);
  if (error != OGRERR_NONE) return Decoded::unreadable;
  Reader reader{growCurves, parts};
  reader.read(*geometry, Part::Kind::polygon);
  return reader.damaged ? Decoded::damaged : Decoded::whole;
}

}  // namespace stationlayout::engine
