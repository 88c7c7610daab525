#include "engine/input/layer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/geometry/planar.h"
#include "engine/input/wkb_reader.h"

namespace stationlayout::engine {
namespace {

bool suits(Role role, std::span<const Part> parts) {
  const auto has = [&](Part::Kind kind) {
    return std::ranges::find(parts, kind, &Part::kind) != parts.end();
  };
  const bool hasGround = has(Part::Kind::polygon) || has(Part::Kind::face);
  switch (role) {
    case Role::buildings:
      return true;
    case Role::area:
    case Role::noGo:
      return hasGround;
    case Role::demand:
      return hasGround || !has(Part::Kind::line);
    case Role::lines:
      return has(Part::Kind::line) && !hasGround;
    default:
      return !hasGround && !has(Part::Kind::line);
  }
}

void checkValue(Role role, FeatureId id, double value) {
  if (std::isfinite(value) && (role == Role::existing ? value > 0 : value >= 0)) return;
  throw Refusal(role == Role::buildings
                    ? tr("SETBACK_EXPRESSION gives %2 for feature %1. A setback is 0 or more "
                         "metres, or NULL for the usual one.",
                         id, value)
                : role == Role::existing
                    ? tr("EXISTING_RANGE is %2 for feature %1. A range is above 0 metres, or NULL "
                         "for the usual one.",
                         id, value)
                    : tr("DEMAND_WEIGHT is %2 for feature %1. A weight is 0 or more.", id, value));
}

}  // namespace

Layer::Layer(Role role, std::string crs) : role(role), crs(std::move(crs)) {}

void Layer::add(FeatureId id, std::span<const unsigned char> wkb, std::optional<double> value) {
  if (value) checkValue(role, id, *value);
  const std::size_t first = parts.size();
  const bool keepsStationsOut = role == Role::buildings || role == Role::noGo;
  const Decoded decoded = wkb.empty() ? Decoded::whole : readWkb(wkb, keepsStationsOut, parts);
  if (decoded == Decoded::unreadable) {
    throw Refusal(
        tr("%1: the geometry of feature %2 cannot be read. Redraw or delete it.", name(), id));
  }
  if (parts.size() == first) {
    withoutGeometry.push_back(id);
    return;
  }
  if (!suits(role, std::span(parts).subspan(first))) {
    parts.resize(first);
    throw wrongGeometry(id);
  }
  features.push_back(
      {id, value, static_cast<std::uint32_t>(parts.size()), decoded == Decoded::damaged});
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
  constexpr std::array kNames = {"BUILDINGS",  "AREA",   "NO_GO",    "EXISTING",
                                 "CANDIDATES", "DEMAND", "STATIONS", "LINES"};
  return role == Role::area ? tr("AREA or EXTENT") : kNames.at(static_cast<std::size_t>(role));
}

Refusal Layer::wrongGeometry(FeatureId id) const {
  const auto needs = [&](const std::string& geometry, const std::string& remedy) {
    return Refusal(tr("%1 needs %2, but feature %3 has another geometry type. %4", name(), geometry,
                      id, remedy));
  };
  if (role == Role::buildings || role == Role::area || role == Role::noGo) {
    return needs(tr("polygons"), tr("Choose a polygon layer, or buffer this one first."));
  }
  if (role == Role::demand) {
    return needs(tr("points or polygons"), tr("Choose another layer, or buffer this one first."));
  }
  if (role == Role::lines) return needs(tr("lines"), tr("Choose a line layer."));
  return needs(tr("points"), tr("Choose a point layer, or take the centroids of this one."));
}

Refusal Layer::enclosesNoGround() const {
  return Refusal(role == Role::stations || role == Role::lines
                     ? tr("%1 is empty. Check the layer and its filter.", name())
                     : tr("The area is empty: %1 encloses no ground. Give an AREA with polygons, "
                          "or an EXTENT with a width and a height, and check any filter.",
                          name()));
}

}  // namespace stationlayout::engine
