#include "engine/input/stray_points.h"

#include <algorithm>

namespace stationlayout::engine {
namespace {

std::string rowsOf(const Layer& layer, const std::vector<const Feature*>& features) {
  constexpr std::size_t kMostNamed = 5;
  Words rows;
  for (const Feature* feature : features) {
    if (rows.size() == kMostNamed)
      return tr("%1 and %2 more", join(rows), features.size() - kMostNamed);
    rows.push_back(layer.rowOf(*feature));
  }
  return join(rows);
}

}  // namespace

Words strayPointWarnings(const Layer& layer, std::span<const Point> stored, const Crs& crs,
                         const Crs& target, const Surroundings& site) {
  const auto isNear = [&](Point point) { return distance(point, site.centre) <= site.radius; };
  std::optional<Transform> toMap;
  std::vector<const Feature*> swapped;
  std::vector<const Feature*> strays;
  for (const Feature& feature : layer.features) {
    const Part& part = layer.parts[feature.partsEnd - 1];
    if (part.kind != Part::Kind::point) continue;
    if (!part.shape.rings.empty() && isNear(part.shape.rings[0][0])) continue;
    if (!toMap) toMap.emplace(Transform::between(crs, target).value());
    const Point point = stored[feature.partsEnd - 1];
    (isNear((*toMap)({point.y, point.x})) ? swapped : strays).push_back(&feature);
  }
  Words warnings;
  if (!swapped.empty()) {
    warnings.push_back(
        tr("%1, %2: the point is far from the site, but would be on it with its two coordinates "
           "swapped. It counts where it is. Swap them, so that longitude or easting is x.",
           layer.name(), rowsOf(layer, swapped)));
  }
  const std::size_t count = layer.features.size();
  if (!strays.empty() &&
      strays.size() <= std::min(count / 2, std::max<std::size_t>(2, count / 10))) {
    warnings.push_back(
        tr("%1, %2: the point is a stray, more than %3 from the site. Check its coordinates.",
           layer.name(), rowsOf(layer, strays), distanceText(site.radius)));
  }
  return warnings;
}

}  // namespace stationlayout::engine
