#include "engine/audit/zone.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace stationlayout::engine {
namespace {

/// Where the line of a segment is in a zone around the origin. For a miss, `from >= to`.
struct Chord {
  double from;
  double to;
};

Chord chordOfDisc(const Segment& line, double radius) {
  const Point along = minus(line.to, line.from);
  const double length = norm(along);
  const double middle = -dot(line.from, along) / (length * length);
  const double offset = cross(line.from, along) / length;
  const double half = std::sqrt(std::max(0.0, (radius - offset) * (radius + offset))) / length;
  return {middle - half, middle + half};
}

Chord chordOfSquare(const Segment& line, double radius) {
  Chord chord{-kInfinity, kInfinity};
  for (const auto& [from, to] : {std::pair(line.from.x, line.to.x), {line.from.y, line.to.y}}) {
    if (from == to) {
      if (std::abs(from) >= radius) return {0, 0};
      continue;
    }
    const double ahead = std::copysign(radius, to - from);
    chord = {std::max(chord.from, (-ahead - from) / (to - from)),
             std::min(chord.to, (ahead - from) / (to - from))};
  }
  return chord;
}

Passage passageAboutOrigin(const Segment& segment, double radius, Shape shape) {
  const bool startsInside = norm(segment.from, shape) < radius;
  const bool endsInside = norm(segment.to, shape) < radius;
  Passage passage{startsInside};
  if (startsInside && endsInside) return passage;
  const auto [from, to] =
      shape == Shape::circle ? chordOfDisc(segment, radius) : chordOfSquare(segment, radius);
  const bool passesThrough = from < to && from + to > 0 && from + to < 2;
  if (!startsInside && !endsInside && !passesThrough) return passage;
  if (!startsInside) passage.enters = std::clamp(from, 0.0, 1.0);
  if (!endsInside) passage.leaves = std::clamp(to, 0.0, 1.0);
  return passage;
}

double angleTo(Point offset) { return std::atan2(offset.y, offset.x); }

/// The passage through `disc` of the circle `other`.
Passage passageOfCircle(const Zone& disc, const Zone& other) {
  const Point offset = minus(disc.centre, other.centre);
  const double apart = norm(offset);
  const double sum = disc.radius + other.radius;
  const double excess = disc.radius - other.radius;
  if (apart >= sum) return {};
  if (apart <= std::abs(excess)) return {excess > 0};
  // The half-angle formula keeps its precision where the circles nearly touch.
  const double half = 2 * std::atan2(std::sqrt((sum - apart) * (apart + excess)),
                                     std::sqrt((sum + apart) * (apart - excess)));
  const double enters = std::remainder(angleTo(offset) - half, 2 * std::numbers::pi);
  const double leaves = std::remainder(angleTo(offset) + half, 2 * std::numbers::pi);
  return {leaves < enters, enters, leaves};
}

Passage passageOfSquare(const Zone& square, const Zone& other) {
  const Point offset = minus(other.centre, square.centre);
  const double r = other.radius;
  const std::array<Point, 5> corners{{{-r, -r}, {r, -r}, {r, r}, {-r, r}, {-r, -r}}};
  Passage whole;
  for (std::size_t i = 0; i < 4; ++i) {
    const Segment side{corners[i], corners[i + 1]};
    const Passage passage = passageAboutOrigin({plus(side.from, offset), plus(side.to, offset)},
                                               square.radius, Shape::square);
    if (passage.enters) whole.enters = angleTo(side.at(*passage.enters));
    if (passage.leaves) whole.leaves = angleTo(side.at(*passage.leaves));
    whole.startsInside = passage.startsInside;
  }
  if (whole.enters && whole.leaves) whole.startsInside = *whole.leaves < *whole.enters;
  return whole;
}

Segment relativeTo(Point origin, const Segment& segment) {
  return {minus(segment.from, origin), minus(segment.to, origin)};
}

}  // namespace

Point Zone::pointAt(double angle) const {
  return plus(centre, polar(radius / norm(polar(1, angle), shape), angle));
}

double Zone::angleOf(const Segment& segment, double t) const {
  return angleTo(relativeTo(centre, segment).at(t));
}

Passage Zone::passageOf(const Segment& segment) const {
  return passageAboutOrigin(relativeTo(centre, segment), radius, shape);
}

Passage Zone::passageOf(const Zone& other) const {
  return shape == Shape::circle ? passageOfCircle(*this, other) : passageOfSquare(*this, other);
}

}  // namespace stationlayout::engine
