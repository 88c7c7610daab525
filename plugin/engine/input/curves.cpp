#include "engine/input/curves.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

struct Arc {
  Point centre;
  double radius;
  double start;
  /// Positive if it runs anticlockwise.
  double sweep;
};

/// Empty if the points lie on a line.
std::optional<Arc> arcThrough(Point first, Point middle, Point last) {
  const Point a = minus(middle, first);
  const Point b = minus(last, first);
  if (first == last) {
    return Arc{Segment{first, middle}.at(0.5), norm(a) / 2, std::atan2(-a.y, -a.x), kTurn};
  }
  const double turn = cross(a, b);
  const bool bends = std::abs(turn) > 1e-9 * norm(a) * norm(b);
  if (!bends) return std::nullopt;
  const Point toCentre{(b.y * dot(a, a) - a.y * dot(b, b)) / (2 * turn),
                       (a.x * dot(b, b) - b.x * dot(a, a)) / (2 * turn)};
  const double start = std::atan2(-toCentre.y, -toCentre.x);
  double sweep = std::atan2(b.y - toCentre.y, b.x - toCentre.x) - start;
  if ((sweep > 0) != (turn > 0)) sweep += std::copysign(kTurn, turn);
  return Arc{plus(first, toCentre), norm(toCentre), start, sweep};
}

/// Adds the vertices between the arc's ends: those of its tangents, or of its chords.
void addInnerVertices(const Arc& arc, double widestStep, bool tangents, std::vector<Point>& line) {
  if (!std::isfinite(arc.sweep)) return;
  const int steps = std::max(16, static_cast<int>(std::ceil(std::abs(arc.sweep) / widestStep)));
  const double step = arc.sweep / steps;
  const double radius = tangents ? arc.radius / std::cos(step / 2) : arc.radius;
  for (int i = tangents ? 0 : 1; i < steps; ++i) {
    line.push_back(plus(arc.centre, polar(radius, arc.start + step * (tangents ? i + 0.5 : i))));
  }
}

/// Arcs whose sweep has the sign of `outwards` get tangents.
std::vector<Point> flatten(const Curve& curve, double widestStep, double outwards) {
  std::vector<Point> line;
  for (const auto& [vertices, circular] : curve) {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const bool midArc = circular && i % 2 == 1 && i + 1 < vertices.size();
      const auto arc =
          midArc ? arcThrough(vertices[i - 1], vertices[i], vertices[i + 1]) : std::nullopt;
      if (arc) {
        addInnerVertices(*arc, widestStep, arc->sweep * outwards > 0, line);
      } else {
        line.push_back(vertices[i]);
      }
    }
  }
  return line;
}

}  // namespace

std::vector<Point> flattened(const Curve& curve) { return flatten(curve, kTurn / 3600, 0); }

Ring flattenedOutwards(const Curve& curve, bool isHole) {
  constexpr double kStep = kTurn / 360;
  const bool anticlockwise = signedArea(flatten(curve, kStep, 0)) > 0;
  return flatten(curve, kStep, anticlockwise != isHole ? 1 : -1);
}

}  // namespace stationlayout::engine
