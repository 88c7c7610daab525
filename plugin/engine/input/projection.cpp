#include "engine/input/projection.h"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "engine/geometry/planar.h"
#include "engine/input/datum.h"

namespace stationlayout::engine {
namespace {

constexpr std::size_t kBatch = 1024;

Refusal wrongCrs(const Layer& layer, const std::string& cause) {
  return Refusal(cause + ' ' +
                 (layer.role == Role::area
                      ? tr("Assign the true CRS to the layer with “Assign projection”, or write it "
                           "after an extent: “xmin,xmax,ymin,ymax [EPSG:32635]”.")
                      : tr("Assign the CRS that the coordinates are really in, with “Assign "
                           "projection” in the toolbox or with “ogr2ogr -a_srs EPSG:code”.")));
}

Refusal outsideCrs(const Layer& layer, const Crs& crs, Point example) {
  return wrongCrs(layer,
                  tr("%1 is said to be in the CRS %2, but the coordinates %3, %4 cannot be in it.",
                     layer.name(), crs.label(), example.x, example.y));
}

Point firstVertexOf(const Part& part) { return part.shape.rings.front().front(); }

/// One bad point among good ones is no fault of the CRS.
Refusal lostPoint(const Layer& layer, const Feature& feature, const Crs& crs, Point point) {
  return Refusal(
      tr("%1, %2: the coordinates %3, %4 cannot be in the CRS %5, or are far from all others. "
         "Correct them, as they may be swapped or lack a decimal mark, or delete the row.",
         layer.name(), layer.rowOf(feature), point.x, point.y, crs.label()));
}

Conversion conversionOf(const Layer& layer, const Crs& crs, const Crs& target,
                        std::span<const DatumShift> shifts = {}) {
  std::optional<Conversion> conversion = conversionBetween(crs, target, shifts);
  if (conversion) return std::move(*conversion);
  throw wrongCrs(layer, tr("%1 is in the CRS %2, which cannot be converted to the metric CRS.",
                           layer.name(), crs.label()));
}

const Feature& featureWith(const Layer& layer, const Part& part) {
  const auto index = static_cast<std::uint32_t>(&part - layer.parts.data());
  return *std::ranges::upper_bound(layer.features, index, {}, &Feature::partsEnd);
}

/// Gives each thread its own copy of a transform.
class SharedTransform {
 public:
  explicit SharedTransform(Transform original) : original_(std::move(original)) {}

  bool isIdentity() const { return original_.isIdentity(); }

  const Transform& local() {
    std::optional<Transform>& copy = copies_.local();
    if (!copy) {
      const std::lock_guard lock(mutex_);
      copy.emplace(original_.clone());
    }
    return *copy;
  }

 private:
  Transform original_;
  std::mutex mutex_;
  tbb::enumerable_thread_specific<std::optional<Transform>> copies_;
};

/// A vertex of a part that passes `test`, if most of a few dozen from all over the layer do.
template <class Test>
std::optional<Point> exampleIfMost(const Layer& layer, const Test& test) {
  const std::size_t stride = layer.parts.size() / 64 + 1;
  int votes = 0;
  for (std::size_t i = 0; i < layer.parts.size(); i += stride) {
    votes += test(layer.parts[i]) ? 1 : -1;
  }
  if (votes <= 0) return {};
  return firstVertexOf(*std::ranges::find_if(layer.parts, test));
}

void checkDegrees(const Layer& layer, const Crs& crs) {
  // Longitudes may run on past the antimeridian.
  const double limit = crs.halfTurn() * (1 + 1e-9);
  const Box globe{{-2 * limit, -limit / 2}, {2 * limit, limit / 2}};
  const auto isOff = [&](const Part& part) { return !globe.holds(boxOf(part.shape)); };
  for (const Part& part : layer.parts) {
    for (const Ring& ring : part.shape.rings) {
      for (const Point p : ring) {
        if (globe.holds({p, p})) continue;
        const bool isSwapped = globe.holds({{p.y, p.x}, {p.y, p.x}});
        if (!exampleIfMost(layer, isOff) || (isSwapped && part.kind == Part::Kind::point))
          throw lostPoint(layer, featureWith(layer, part), crs, p);
        throw wrongCrs(
            layer,
            tr("%1 is said to be in degrees (%2), but the coordinates %3, %4 cannot be degrees.",
               layer.name(), crs.label(), p.x, p.y));
      }
    }
  }
}

void checkProjected(const Layer& layer, const Crs& crs) {
  // Near its origin a projected CRS has such coordinates too, but nothing there is so small.
  const double tiny = layer.role == Role::buildings ? 0.05 : 0.5;
  const auto looksLikeDegrees = [&](const Part& part) {
    const Box box = boxOf(part.shape);
    const double size = norm(box.size());
    return Box{{-360, -90}, {360, 90}}.holds(box) && size > 0 && size < tiny;
  };
  // Grids are used well past their borders, but not on another continent.
  constexpr double kMarginDegrees = 15;
  constexpr double kLargestCoordinate = 2e8;
  const Transform toDegrees = conversionOf(layer, crs, Crs::wgs84()).transform;
  const auto isOutside = [&](const Part& part) {
    const Point place = toDegrees(firstVertexOf(part));
    return !isFinite(place) || norm(firstVertexOf(part)) > kLargestCoordinate ||
           !crs.isMadeFor({place.x, place.y}, kMarginDegrees);
  };
  if (const auto p = exampleIfMost(layer, looksLikeDegrees)) {
    throw wrongCrs(layer, tr("%1 is said to be in the projected CRS %2, but the coordinates %3, %4 "
                             "look like degrees.",
                             layer.name(), crs.label(), p->x, p->y));
  }
  if (const auto p = exampleIfMost(layer, isOutside)) throw outsideCrs(layer, crs, *p);
}

/// Projects lines, adding vertices where an edge that is straight in the source is not on the map.
struct LineProjector {
  const Transform& transform;
  /// 0 if the source is projected.
  double halfTurn;
  /// A wall is straight on the ground, in whatever CRS its corners are stored.
  bool walls;

  void project(Ring& line, bool closed) const {
    thread_local Ring source;
    source = line;
    transform.apply(line);
    const std::size_t edges = closed ? line.size() : line.size() - 1;
    bool bends = false;
    for (std::size_t i = 0; i < edges && !bends; ++i) {
      bends = mayBend(edgeOf(source, i), edgeOf(line, i));
    }
    if (!bends) return;
    Ring bent;
    for (std::size_t i = 0; i < line.size(); ++i) {
      bent.push_back(line[i]);
      if (i < edges) addInnerVertices(theShortWay(edgeOf(source, i)), edgeOf(line, i), 0, bent);
    }
    line = std::move(bent);
  }

  bool mayBend(const Segment& source, const Segment& mapped) const {
    if (!isFinite(mapped.from) || !isFinite(mapped.to)) return false;
    const double length = distance(mapped.from, mapped.to);
    if (walls) return length > 500;
    const bool circlesPole = halfTurn > 0 && std::abs(source.to.x - source.from.x) > 0.01;
    return length > 50 || circlesPole;
  }

  /// Across the antimeridian if that is shorter; an edge of a full turn circles a pole.
  Segment theShortWay(Segment edge) const {
    const double span = edge.to.x - edge.from.x;
    if (std::abs(span) > halfTurn && std::abs(span) < 2 * halfTurn) {
      edge.to.x -= std::copysign(2 * halfTurn, span);
    }
    return edge;
  }

  void addInnerVertices(const Segment& source, const Segment& mapped, int depth, Ring& line) const {
    constexpr double kLargestBend = 0.001;
    // The middle of a longer edge may lie on the chord of an S.
    constexpr double kLongestEdge = 10000;
    constexpr int kDeepest = 12;
    if (depth == kDeepest || !mayBend(source, mapped)) return;
    const Point middle = transform(source.at(0.5));
    const double bend = distance(middle, mapped);
    const double length = distance(mapped.from, mapped.to);
    const bool jumpsAcrossMap = halfTurn == 0 && bend > length;
    if (!isFinite(middle) || jumpsAcrossMap) return;
    if (bend < kLargestBend && length < kLongestEdge) return;
    addInnerVertices({source.from, source.at(0.5)}, {mapped.from, middle}, depth + 1, line);
    line.push_back(middle);
    addInnerVertices({source.at(0.5), source.to}, {middle, mapped.to}, depth + 1, line);
  }
};

/// Returns whether any vertex was lost.
bool dropVerticesOffTheMap(Polygon& shape) {
  constexpr double kEdgeOfMap = 1e9;
  const auto isOff = [](Point p) { return !isFinite(p) || norm(p, Shape::square) > kEdgeOfMap; };
  std::size_t lost = 0;
  for (Ring& ring : shape.rings) lost += std::erase_if(ring, isOff);
  std::erase_if(shape.rings, [](const Ring& ring) { return ring.empty(); });
  return lost > 0;
}

}  // namespace

Crs checkedCrsOf(const Layer& layer) {
  std::optional<Crs> crs = Crs::read(layer.crs);
  if (!crs) {
    throw Refusal(
        tr("%1 has no CRS, so its distances are unknown. Give the one that its coordinates are in "
           "as INPUT_CRS, such as EPSG:32635.",
           layer.name()) +
        (layer.isTable ? ""
                       : ' ' + tr("Or assign it for good, with “Assign projection” in the "
                                  "toolbox or with “ogr2ogr -a_srs EPSG:code”.")));
  }
  if (crs->isGeographic()) {
    checkDegrees(layer, *crs);
  } else {
    checkProjected(layer, *crs);
  }
  return std::move(*crs);
}

std::vector<Point> placesOf(const Layer& layer, const Crs& crs, const Tasks& tasks) {
  SharedTransform toDegrees(conversionOf(layer, crs, Crs::wgs84()).transform);
  std::mutex crsMutex;
  return tasks.collect<Point>(layer.parts.size(), kBatch, [&](std::size_t i, auto& places) {
    const Transform& transform = toDegrees.local();
    if (layer.role == Role::buildings) {
      return places.push_back(transform(firstVertexOf(layer.parts[i])));
    }
    for (const Point vertex : layer.parts[i].shape.rings.front()) {
      if (isFinite(places.emplace_back(transform(vertex)))) continue;
      const std::lock_guard lock(crsMutex);
      if (layer.role != Role::stations && layer.role != Role::demand)
        throw outsideCrs(layer, crs, vertex);
      throw lostPoint(layer, featureWith(layer, layer.parts[i]), crs, vertex);
    }
  });
}

void project(Layer& layer, const Crs& crs, const Crs& target, std::span<const DatumShift> shifts,
             const Tasks& tasks) {
  Conversion conversion = conversionOf(layer, crs, target, shifts);
  SharedTransform shared(std::move(conversion.transform));
  const double halfTurn = crs.isGeographic() ? crs.halfTurn() : 0;
  const bool walls = layer.role == Role::buildings;
  const bool mayBeFar =
      walls || layer.role == Role::noGo || layer.role == Role::roads || layer.role == Role::demand;
  std::mutex crsMutex;
  tasks.forEach(layer.features.size(), walls ? kBatch : 16, [&](std::size_t feature) {
    const LineProjector projector{shared.local(), halfTurn, walls};
    for (Part& part : layer.partsOf(feature)) {
      const Point example = firstVertexOf(part);
      if (!shared.isIdentity()) {
        for (Ring& ring : part.shape.rings) projector.project(ring, part.kind != Part::Kind::line);
      }
      if (!dropVerticesOffTheMap(part.shape)) continue;
      if (!part.shape.rings.empty()) layer.features[feature].damaged = true;
      if (mayBeFar && conversion.chosen.empty()) continue;
      const std::lock_guard lock(crsMutex);
      // Outside its grid a shift gives nothing, and a footprint must not vanish for that.
      if (!conversion.chosen.empty()) failToShift(conversion.chosen.front());
      if (part.kind == Part::Kind::point)
        throw lostPoint(layer, layer.features[feature], crs, example);
      throw outsideCrs(layer, crs, example);
    }
  });
}

}  // namespace stationlayout::engine
