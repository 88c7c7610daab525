#include "engine/input/repair.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

#include "engine/geometry/geos.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

/// Spares nearly every footprint the trip through GEOS. False proves nothing.
bool isPlainlyValid(const Polygon& polygon) {
  constexpr std::size_t kMostVertices = 48;
  const Ring& ring = polygon.rings.front();
  const std::size_t count = ring.size();
  if (polygon.rings.size() > 1 || count < 3 || count > kMostVertices) return false;
  // An edge that doubles back meets an edge beyond its neighbour, unless the ring has no area.
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i + 2; j < (i == 0 ? count - 1 : count); ++j) {
      if (meet(edgeOf(ring, i), edgeOf(ring, j))) return false;
    }
  }
  return signedArea(ring) != 0;
}

bool isCollapsed(const Ring& ring) { return ring.size() < 3; }

bool isValid(const Polygon& polygon) {
  return isPlainlyValid(polygon) ||
         (std::ranges::none_of(polygon.rings, isCollapsed) && geos::isValid(geos::from(polygon)));
}

int windingNumber(const Ring& ring, Point p) {
  int turns = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Segment edge = edgeOf(ring, i);
    if (crossesRay(edge, p)) turns += edge.to.y > edge.from.y ? 1 : -1;
  }
  return turns;
}

/// Inside by either rule: in an odd number of rings, or wound by the shell and by no hole.
bool mayBeInside(const Polygon& broken, Point p) {
  const auto winds = [&](const Ring& ring) { return windingNumber(ring, p) != 0; };
  return signedDistance(p, broken) < 0 ||
         (winds(broken.rings.front()) && std::ranges::count_if(broken.rings, winds) == 1);
}

void append(std::vector<Polygon> more, std::vector<Polygon>& polygons) {
  std::ranges::move(more, std::back_inserter(polygons));
}

/// Ground and strokes that are being gathered for one feature.
struct Pieces {
  std::vector<Polygon> ground;
  std::vector<Polygon> strokes;

  void addStroke(Ring ends) {
    if (ends.front() == ends.back()) ends.resize(1);
    strokes.push_back({{std::move(ends)}});
  }

  void addLine(const Ring& line) {
    if (line.size() == 1) addStroke(line);
    for (std::size_t i = 1; i < line.size(); ++i) addStroke({line[i - 1], line[i]});
  }

  /// Returns whether it was valid.
  bool addPolygon(Polygon polygon) {
    if (isValid(polygon)) {
      ground.push_back(std::move(polygon));
      return true;
    }
    for (const Ring& ring : polygon.rings) {
      if (isCollapsed(ring)) addStroke(ring);
    }
    std::erase_if(polygon.rings, isCollapsed);
    if (!polygon.rings.empty()) addBroken(polygon);
    return false;
  }

  /// GEOS's own repairs will not do: one makes a hole of ground that a shell loops around twice,
  /// and the other fails on some rings.
  void addBroken(const Polygon& broken) {
    const geos::Geometry lines = geos::nodedRingsOf(geos::from(broken));
    std::vector<Polygon> faces = geos::polygonsIn(geos::facesOf(lines));
    std::erase_if(faces, [&](const Polygon& face) {
      return !mayBeInside(broken, geos::pointInside(geos::from(face)));
    });
    append(united(faces), ground);
    append(geos::strokesIn(lines), strokes);
  }

  static std::vector<Polygon> united(const std::vector<Polygon>& polygons) {
    return geos::polygonsIn(geos::unionOf(geos::collectionOf(polygons)));
  }

  void dropStrokesOnGround() {
    if (strokes.empty() || ground.empty()) return;
    const geos::Prepared all(geos::unionOf(geos::collectionOf(ground)));
    std::erase_if(strokes, [&](const Polygon& stroke) { return all.covers(geos::from(stroke)); });
  }
};

/// Makes `inner` a hole of `outer` if that gives a valid polygon: a wing that shares a wall with
/// the outline, or a copy of it, does not.
bool cutCourtyard(Polygon& outer, const Polygon& inner) {
  outer.rings.push_back(inner.rings.front());
  if (isValid(outer)) return true;
  outer.rings.pop_back();
  return false;
}

std::vector<Polygon> withNestedShellsAsHoles(std::vector<Polygon> shells) {
  std::ranges::stable_sort(shells, std::greater(), [](const Polygon& polygon) {
    return std::abs(signedArea(polygon.rings.front()));
  });
  std::vector<Polygon> polygons;
  std::vector<Box> boxes;
  for (std::size_t next = 0; next < shells.size(); ++next) {
    Polygon shell = std::move(shells[next]);
    const Box box = boxOf(shell);
    bool isHole = false;
    for (std::size_t i = 0; i < polygons.size() && !isHole; ++i) {
      isHole = boxes[i].holds(box) && cutCourtyard(polygons[i], shell);
    }
    if (isHole) {
      // The holes of a courtyard are buildings in it.
      for (std::size_t i = 1; i < shell.rings.size(); ++i) shells.push_back({{shell.rings[i]}});
    } else {
      polygons.push_back(std::move(shell));
      boxes.push_back(box);
    }
  }
  return polygons;
}

}  // namespace

Mended mend(std::span<Part> parts) {
  Pieces pieces;
  bool broken = false;
  bool solid = false;
  for (Part& part : parts) {
    if (part.shape.rings.empty()) continue;
    if (!part.isGround()) {
      pieces.addLine(part.shape.rings.front());
      broken = true;
    } else {
      const bool isFace = part.kind == Part::Kind::face;
      const bool valid = pieces.addPolygon(std::move(part.shape));
      broken = broken || (!valid && !isFace);
      solid = solid || isFace;
    }
  }
  if (pieces.ground.size() > 1) {
    if (solid) {
      pieces.ground = Pieces::united(pieces.ground);
    } else if (!geos::isValid(geos::multiPolygonOf(pieces.ground))) {
      pieces.ground = withNestedShellsAsHoles(std::move(pieces.ground));
      // Lines have no other way to show a courtyard.
      broken = broken || parts.front().kind != Part::Kind::outline;
    }
  }
  pieces.dropStrokesOnGround();
  broken = broken || !pieces.strokes.empty();
  append(std::move(pieces.strokes), pieces.ground);
  return {std::move(pieces.ground), broken};
}

}  // namespace stationlayout::engine
