#include "engine/geometry/geos.h"

#include <stdexcept>
#include <string>
#include <utility>

namespace stationlayout::engine::geos {
namespace {

struct Session {
  Session() {
    GEOSContext_setErrorMessageHandler_r(
        handle, [](const char* text, void* error) { *static_cast<std::string*>(error) = text; },
        &error);
  }
  ~Session() { GEOS_finish_r(handle); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  GEOSContextHandle_t handle = GEOS_init_r();
  std::string error;
};

Session& session() {
  thread_local Session session;
  return session;
}

[[noreturn]] void fail() { throw std::runtime_error("GEOS failed: " + session().error); }

template <class T>
T* checked(T* result) {
  if (result == nullptr) fail();
  return result;
}

bool answer(char result) {
  if (result > 1) fail();
  return result == 1;
}

Geometry own(GEOSGeometry* geometry) { return Geometry(checked(geometry)); }

GEOSCoordSequence* sequenceOf(const Ring& points) {
  static_assert(sizeof(Point) == 2 * sizeof(double));
  return checked(GEOSCoordSeq_copyFromBuffer_r(context(), &points.front().x, points.size(), 0, 0));
}

Geometry closed(Ring ring) {
  do ring.push_back(ring.front());
  while (ring.size() < 4);
  return own(GEOSGeom_createLinearRing_r(context(), sequenceOf(ring)));
}

std::vector<GEOSGeometry*> released(std::vector<Geometry> geometries) {
  std::vector<GEOSGeometry*> pointers;
  pointers.reserve(geometries.size());
  for (Geometry& geometry : geometries) pointers.push_back(geometry.release());
  return pointers;
}

Geometry gather(int type, std::vector<Geometry> members) {
  std::vector<GEOSGeometry*> pointers = released(std::move(members));
  return own(GEOSGeom_createCollection_r(context(), type, pointers.data(), pointers.size()));
}

std::vector<Geometry> fromEach(std::span<const Polygon> polygons) {
  std::vector<Geometry> members;
  members.reserve(polygons.size());
  for (const Polygon& polygon : polygons) members.push_back(from(polygon));
  return members;
}

Ring verticesOf(const GEOSGeometry* line) {
  const GEOSCoordSequence* sequence = checked(GEOSGeom_getCoordSeq_r(context(), line));
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(context(), sequence, &size);
  Ring points(size);
  if (size > 0) GEOSCoordSeq_copyToBuffer_r(context(), sequence, &points.front().x, 0, 0);
  return points;
}

/// Calls `visit(member, type)` for every point, line and polygon that is not empty.
template <class Visit>
void forEachMember(const GEOSGeometry* geometry, const Visit& visit) {
  if (answer(GEOSisEmpty_r(context(), geometry))) return;
  const int type = GEOSGeomTypeId_r(context(), geometry);
  if (type <= GEOS_POLYGON) return visit(geometry, type);
  for (int i = 0; i < GEOSGetNumGeometries_r(context(), geometry); ++i) {
    forEachMember(GEOSGetGeometryN_r(context(), geometry, i), visit);
  }
}

}  // namespace

GEOSContextHandle_t context() { return session().handle; }

void Destroy::operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context(), geometry); }

void Destroy::operator()(const GEOSPreparedGeometry* prepared) const {
  GEOSPreparedGeom_destroy_r(context(), prepared);
}

void Destroy::operator()(GEOSSTRtree* tree) const { GEOSSTRtree_destroy_r(context(), tree); }

Geometry from(const Polygon& polygon) {
  const Ring& outer = polygon.rings.front();
  if (outer.size() == 1) return own(GEOSGeom_createPoint_r(context(), sequenceOf(outer)));
  if (outer.size() == 2) return own(GEOSGeom_createLineString_r(context(), sequenceOf(outer)));
  std::vector<Geometry> rings;
  rings.reserve(polygon.rings.size());
  for (const Ring& ring : polygon.rings) rings.push_back(closed(ring));
  std::vector<GEOSGeometry*> pointers = released(std::move(rings));
  return own(
      GEOSGeom_createPolygon_r(context(), pointers[0], pointers.data() + 1, pointers.size() - 1));
}

Geometry from(const Box& box) {
  return own(GEOSGeom_createRectangle_r(context(), box.low.x, box.low.y, box.high.x, box.high.y));
}

Geometry collectionOf(std::vector<Geometry> members) {
  return gather(GEOS_GEOMETRYCOLLECTION, std::move(members));
}

Geometry collectionOf(std::span<const Polygon> polygons) {
  return collectionOf(fromEach(polygons));
}

Geometry multiPolygonOf(std::span<const Polygon> polygons) {
  return gather(GEOS_MULTIPOLYGON, fromEach(polygons));
}

std::vector<Polygon> polygonsIn(const Geometry& geometry) {
  std::vector<Polygon> polygons;
  forEachMember(geometry.get(), [&](const GEOSGeometry* member, int type) {
    if (type != GEOS_POLYGON) return;
    std::vector<Ring>& rings = polygons.emplace_back().rings;
    rings.push_back(verticesOf(GEOSGetExteriorRing_r(context(), member)));
    for (int i = 0; i < GEOSGetNumInteriorRings_r(context(), member); ++i) {
      rings.push_back(verticesOf(GEOSGetInteriorRingN_r(context(), member, i)));
    }
    for (Ring& ring : rings) ring.pop_back();
  });
  return polygons;
}

std::vector<Polygon> strokesIn(const Geometry& geometry) {
  std::vector<Polygon> strokes;
  forEachMember(geometry.get(), [&](const GEOSGeometry* member, int type) {
    if (type == GEOS_POLYGON) return;
    const Ring line = verticesOf(member);
    if (line.size() == 1) strokes.push_back({{line}});
    for (std::size_t i = 1; i < line.size(); ++i) strokes.push_back({{{line[i - 1], line[i]}}});
  });
  return strokes;
}

bool isValid(const Geometry& geometry) { return answer(GEOSisValid_r(context(), geometry.get())); }

Point pointInside(const Geometry& geometry) {
  return verticesOf(own(GEOSPointOnSurface_r(context(), geometry.get())).get()).at(0);
}

Geometry madeValid(const Geometry& geometry) {
  return own(GEOSMakeValid_r(context(), geometry.get()));
}

std::vector<Polygon> validPartsOf(Polygon polygon) {
  const bool isTriangle = polygon.rings.size() == 1 && polygon.rings.front().size() == 3;
  if (isTriangle || isValid(from(polygon))) return {std::move(polygon)};
  return polygonsIn(madeValid(from(polygon)));
}

Geometry nodedRingsOf(const Geometry& polygon) {
  return unionOf(own(GEOSBoundary_r(context(), polygon.get())));
}

Geometry facesOf(const Geometry& lines) {
  const GEOSGeometry* all = lines.get();
  return own(GEOSPolygonize_r(context(), &all, 1));
}

Geometry unionOf(const Geometry& collection, double grid) {
  return own(grid > 0 ? GEOSUnaryUnionPrec_r(context(), collection.get(), grid)
                      : GEOSUnaryUnion_r(context(), collection.get()));
}

Geometry intersection(const Geometry& a, const Geometry& b) {
  return own(GEOSIntersection_r(context(), a.get(), b.get()));
}

Geometry difference(const Geometry& a, const Geometry& b) {
  return own(GEOSDifference_r(context(), a.get(), b.get()));
}

Geometry mitredBuffer(const Geometry& geometry, double width) {
  constexpr double kMitreLimit = 5;
  return own(GEOSBufferWithStyle_r(context(), geometry.get(), width, 1, GEOSBUF_CAP_SQUARE,
                                   GEOSBUF_JOIN_MITRE, kMitreLimit));
}

Prepared::Prepared(Geometry geometry)
    : geometry_(std::move(geometry)),
      prepared_(checked(GEOSPrepare_r(context(), geometry_.get()))) {}

bool Prepared::meets(const Geometry& other) const {
  return answer(GEOSPreparedIntersects_r(context(), prepared_.get(), other.get()));
}

bool Prepared::covers(const Geometry& other) const {
  return answer(GEOSPreparedCovers_r(context(), prepared_.get(), other.get()));
}

}  // namespace stationlayout::engine::geos
