// GEOS's reentrant C API, with ownership. A call that GEOS cannot complete throws.
#pragma once

#include <geos_c.h>

#include <memory>
#include <span>
#include <vector>

#include "engine/geometry/planar.h"
#include "stationlayout/geometry.h"

namespace stationlayout::engine::geos {

/// The calling thread's context. A geometry may be handed from one thread to another.
GEOSContextHandle_t context();

struct Destroy {
  void operator()(GEOSGeometry* geometry) const;
  void operator()(const GEOSPreparedGeometry* prepared) const;
  void operator()(GEOSSTRtree* tree) const;
};

using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

/// A polygon; or a point or a line, if the shell has only one or two vertices.
Geometry from(const Polygon& polygon);
Geometry from(const Box& box);
Geometry collectionOf(std::vector<Geometry> members);
Geometry collectionOf(std::span<const Polygon> polygons);
Geometry multiPolygonOf(std::span<const Polygon> polygons);

/// Every polygon in a geometry of any type. Rings do not repeat their first vertex.
std::vector<Polygon> polygonsIn(const Geometry& geometry);
/// Every point and every segment of a line, as a polygon of one or two vertices.
std::vector<Polygon> strokesIn(const Geometry& geometry);

bool isValid(const Geometry& geometry);
Point pointInside(const Geometry& geometry);

/// Ground enclosed twice becomes a hole.
Geometry madeValid(const Geometry& geometry);
/// The same as polygons, and quick if it is valid already.
std::vector<Polygon> validPartsOf(Polygon polygon);
/// A polygon's rings as lines, cut wherever they cross.
Geometry nodedRingsOf(const Geometry& polygon);
/// The smallest polygons that noded lines enclose.
Geometry facesOf(const Geometry& lines);

/// With a `grid`, vertices snap to it, which closes cracks finer than that.
Geometry unionOf(const Geometry& collection, double grid = 0);
Geometry intersection(const Geometry& a, const Geometry& b);
Geometry difference(const Geometry& a, const Geometry& b);
/// A buffer with sharp corners.
Geometry mitredBuffer(const Geometry& geometry, double width);

/// A geometry indexed for many tests, by one thread at a time.
class Prepared {
 public:
  explicit Prepared(Geometry geometry);

  const Geometry& geometry() const { return geometry_; }
  bool meets(const Geometry& other) const;
  bool covers(const Geometry& other) const;

 private:
  Geometry geometry_;
  std::unique_ptr<const GEOSPreparedGeometry, Destroy> prepared_;
};

}  // namespace stationlayout::engine::geos
