#include "engine/input/layer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/input/wkb_reader.h"

namespace stationlayout::engine {
namespace {

bool suits(Role role, std::span<const Part> parts) {
  const auto has = [&](Part::Kind kind) {
    return std::ranges::find(parts, kind, &Part::kind) != parts.end();
  };
  const bool hasGround = std::ranges::any_of(parts, &Part::isGround);
  switch (role) {
    case Role::buildings:
      return true;
    case Role::area:
    case Role::noGo:
    case Role::allowed:
    case Role::siting:
    case Role::serviceAreas:
      return hasGround;
    case Role::demand:
      return hasGround || !has(Part::Kind::line);
    case Role::lines:
    case Role::roads:
      return has(Part::Kind::line) && !hasGround;
    default:
      return !hasGround && !has(Part::Kind::line);
  }
}

bool takesGround(Role role) {
  return role == Role::buildings || role == Role::area || role == Role::noGo ||
         role == Role::demand || role == Role::allowed || role == Role::serviceAreas;
}

/// Returns whether a gap had to be closed.
bool takeAsOutline(Part& line) {
  Ring& ring = line.shape.rings.front();
  const bool hasGap = ring.front() != ring.back();
  if (!hasGap) ring.pop_back();
  line.kind = Part::Kind::outline;
  return hasGap;
}

}  // namespace

bool isClosed(const Ring& line) {
  constexpr double kLargestShareOfGap = 0.02;
  return line.size() > 3 &&
         distance(line.front(), line.back()) <= kLargestShareOfGap * lengthOf(line);
}

Layer::Layer(Role role, std::string crs) : role(role), crs(std::move(crs)) {}

void Layer::add(FeatureId id, std::span<const unsigned char> wkb, std::optional<double> value,
                std::uint32_t row) {
  Feature feature{.id = id, .row = row};
  if (value) setValue(feature, *value);
  const std::size_t first = parts.size();
  const bool keepsStationsOut = role == Role::buildings || role == Role::noGo;
  const Decoded decoded = wkb.empty() ? Decoded::whole : readWkb(wkb, keepsStationsOut, parts);
  if (decoded == Decoded::unreadable) {
    throw Refusal(
        tr("%1: the geometry of %2 cannot be read. Redraw or delete it.", name(), nameOf(feature)));
  }
  if (parts.size() == first) {
    withoutGeometry.push_back(isTable ? row : id);
    return;
  }
  feature.damaged = decoded == Decoded::damaged;
  const std::span added = std::span(parts).subspan(first);
  for (Part& part : added) {
    const bool isOutline =
        takesGround(role) && part.kind == Part::Kind::line && isClosed(part.shape.rings.front());
    if (isOutline && takeAsOutline(part)) feature.damaged = true;
  }
  if (!suits(role, added)) {
    const Part::Kind found = added.front().kind;
    parts.resize(first);
    throw wrongGeometry(feature, found);
  }
  feature.partsEnd = static_cast<std::uint32_t>(parts.size());
  features.push_back(feature);
}

void Layer::setValue(Feature& feature, double value) const {
  feature.value = value;
  if (std::isfinite(value) && (role == Role::existing ? value > 0 : value >= 0)) return;
  if (role == Role::roads) {
    throw Refusal(tr("ROAD_WIDTH gives %2 for %1. A width is 0 or more metres, or NULL for 8.",
                     nameOf(feature), value));
  }
  throw Refusal(
      role == Role::buildings
          ? tr("SETBACK_EXPRESSION gives %2 for %1. A setback is 0 or more metres, or NULL for the "
               "usual one.",
               nameOf(feature), value)
      : role == Role::existing
          ? tr("EXISTING_RANGE is %2 for %1. A range is above 0 metres, or NULL for the usual one.",
               nameOf(feature), value)
          : tr("DEMAND_WEIGHT is %2 for %1. A weight is 0 or more.", nameOf(feature), value));
}

void Layer::dropLastUnlessIn(const Box& window) {
  const std::span<Part> last = partsOf(features.size() - 1);
  const auto isIn = [&](const Part& part) { return boxOf(part.shape).meets(window); };
  if (std::ranges::any_of(last, isIn)) return;
  parts.resize(parts.size() - last.size());
  features.pop_back();
}

void Layer::addRectangle(Point lowerLeft, Point upperRight) {
  if (!isFinite(lowerLeft) || !isFinite(upperRight) || lowerLeft.x == upperRight.x ||
      lowerLeft.y == upperRight.y) {
    throw enclosesNoGround();
  }
  parts.push_back({{{Box{lowerLeft, upperRight}.ring()}}});
  features.push_back({.partsEnd = static_cast<std::uint32_t>(parts.size())});
}

std::string Layer::name() const {
  constexpr std::array kNames = {"BUILDINGS",  "AREA",    "NO_GO",    "EXISTING",
                                 "CANDIDATES", "DEMAND",  "STATIONS", "LINES",
                                 "ROADS",      "ALLOWED", "SITING",   "SERVICE_AREAS"};
  return role == Role::area ? tr("AREA or EXTENT") : kNames.at(static_cast<std::size_t>(role));
}

std::string Layer::nameOf(const Feature& feature) const {
  return isTable ? rowOf(feature) : tr("feature %1", feature.id);
}

std::string Layer::rowOf(const Feature& feature) const {
  return isTable ? tr("row %1", feature.row) : tr("row %1 (feature %2)", feature.row, feature.id);
}

Refusal Layer::wrongGeometry(const Feature& feature, Part::Kind found) const {
  const auto needs = [&](const std::string& geometry, const std::string& remedy) {
    const std::string is = found == Part::Kind::point  ? tr("a point")
                           : found == Part::Kind::line ? tr("an open line")
                                                       : tr("a polygon");
    return Refusal(
        tr("%1 needs %2, but %3 is %4. %5", name(), geometry, nameOf(feature), is, remedy));
  };
  const std::string ground = tr("polygons or closed lines");
  if (role == Role::roads)
    return needs(tr("centre lines"), tr("Choose a line layer, or give polygons as NO_GO."));
  if (role == Role::siting)
    return needs(tr("polygons"), tr("Choose the SITING of “Place stations”."));
  if (role == Role::serviceAreas)
    return needs(ground, tr("Choose a layer of the ground that each candidate reaches."));
  if (role == Role::noGo || role == Role::allowed) {
    return needs(ground, tr("Give it a width with “Buffer”, or choose another layer."));
  }
  if (role == Role::buildings || role == Role::area) {
    return needs(ground, found == Part::Kind::point
                             ? tr("Choose another layer.")
                             : tr("If the lines meet to enclose the ground, use “Polygonize”. If "
                                  "each lacks its last edge, use “Lines to polygons”."));
  }
  if (role == Role::lines) return needs(tr("lines"), tr("Choose a line layer."));
  return needs(role == Role::demand ? tr("points or polygons") : tr("points"),
               tr("Choose another layer, or make points of this one with “Centroids”."));
}

Refusal Layer::enclosesNoGround() const {
  return Refusal(role == Role::stations || role == Role::lines || role == Role::allowed ||
                         role == Role::demand
                     ? tr("%1 is empty. Check the layer and its filter.", name())
                     : tr("The area is empty: %1 encloses no ground. Give an AREA with polygons, "
                          "or an EXTENT with a width and a height, and check any filter.",
                          name()));
}

}  // namespace stationlayout::engine
