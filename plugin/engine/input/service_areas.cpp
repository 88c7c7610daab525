#include "engine/input/service_areas.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/geometry/geos.h"

namespace stationlayout::engine {
namespace {

/// Unlike a footprint, a broken outline is read the smaller way: ground that it encloses twice is a
/// hole. Returns whether any was broken.
bool addValidGround(std::span<Part> parts, std::vector<Polygon>& ground) {
  bool wasBroken = false;
  for (Part& part : parts) {
    if (!part.isGround() || part.shape.rings.empty() || part.shape.rings.front().size() < 3)
      continue;
    const geos::Geometry shape = geos::from(part.shape);
    if (geos::isValid(shape)) {
      ground.push_back(std::move(part.shape));
    } else {
      wasBroken = true;
      std::ranges::move(geos::polygonsIn(geos::madeValid(shape)), std::back_inserter(ground));
    }
  }
  return wasBroken;
}

/// Half the longer side of the median one's box. 0 if all are empty.
double usualSizeOf(const std::vector<std::vector<Polygon>>& areas) {
  std::vector<double> sizes;
  for (const std::vector<Polygon>& area : areas) {
    Box box;
    for (const Polygon& part : area) box.add(boxOf(part));
    if (!box.empty()) sizes.push_back(norm(box.size(), Shape::square) / 2);
  }
  std::ranges::sort(sizes);
  return sizes.empty() ? 0 : sizes[sizes.size() / 2];
}

}  // namespace

void addServiceAreas(Layer& layer, const std::map<FeatureId, FeatureId>& owners, Scene& scene,
                     const Tasks& tasks) {
  std::map<FeatureId, std::vector<std::size_t>> featuresOf;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    if (const auto owner = owners.find(layer.features[i].id); owner != owners.end())
      featuresOf[owner->second].push_back(i);
  }
  const std::vector<FeatureId>& candidates = scene.candidateIds;
  if (const auto twice = std::ranges::adjacent_find(candidates); twice != candidates.end()) {
    throw Refusal(
        tr("SERVICE_AREAS: the candidate with feature id %1 has several points, and one key. Use "
           "“Multipart to singleparts”, and give each a key of its own.",
           *twice));
  }

  std::vector<std::vector<Polygon>>& areas = scene.site.serviceAreas.emplace(candidates.size());
  tasks.forEach(candidates.size(), 1, [&](std::size_t i) {
    const auto own = std::as_const(featuresOf).find(candidates[i]);
    if (own == featuresOf.cend()) return;
    for (const std::size_t feature : own->second) {
      if (addValidGround(layer.partsOf(feature), areas[i])) layer.features[feature].damaged = true;
    }
    if (areas[i].size() > 1 && !geos::isValid(geos::multiPolygonOf(areas[i])))
      areas[i] = geos::polygonsIn(geos::unionOf(geos::collectionOf(areas[i])));
  });

  StationType& type = scene.site.types.front();
  type.range = std::max(usualSizeOf(areas), 2 * type.setback + 1);
  scene.rules.types.front().range = scene.crs.groundRange(type.range);
}

}  // namespace stationlayout::engine
