#include "engine/input/layer.h"

#include <algorithm>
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

bool suits(Role role, double value) {
  return std::isfinite(value) && (role == Role::existing ? value > 0 : value >= 0);
}

}  // namespace

Layer::Layer(Role role, std::string crs) : role(role), crs(std::move(crs)) {}

void Layer::add(FeatureId id, std::span<const unsigned char> wkb, std::optional<double> value) {
  if (value && !suits(role, *value)) {
    throw BadInput(BadInput::Kind::badValue, {.layer = role, .feature = id, .value = *value});
  }
  const std::size_t first = parts.size();
  const bool keepsStationsOut = role == Role::buildings || role == Role::noGo;
  const Decoded decoded = wkb.empty() ? Decoded::whole : readWkb(wkb, keepsStationsOut, parts);
  if (decoded == Decoded::unreadable) {
    throw BadInput(BadInput::Kind::unreadableGeometry, {.layer = role, .feature = id});
  }
  if (parts.size() == first) {
    withoutGeometry.push_back(id);
    return;
  }
  if (!suits(role, std::span(parts).subspan(first))) {
    parts.resize(first);
    throw BadInput(BadInput::Kind::wrongGeometry, {.layer = role, .feature = id});
  }
  features.push_back(
      {id, value, static_cast<std::uint32_t>(parts.size()), decoded == Decoded::damaged});
}

void Layer::addRectangle(Point lowerLeft, Point upperRight) {
  if (!isFinite(lowerLeft) || !isFinite(upperRight) || lowerLeft.x == upperRight.x ||
      lowerLeft.y == upperRight.y) {
    throw BadInput(BadInput::Kind::emptyArea, {.layer = role});
  }
  parts.push_back({{{Box{lowerLeft, upperRight}.ring()}}});
  features.push_back({.partsEnd = static_cast<std::uint32_t>(parts.size())});
}

}  // namespace stationlayout::engine
