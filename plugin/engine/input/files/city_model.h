// 3D city models. GDAL keeps only one of a building's parts, and none that it refers to.
//
// Each building is one feature, with the faces of all its parts and levels of detail. Terrain,
// roads, water and all else are left out.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/input/source.h"

namespace stationlayout::engine {

/// Both throw `Refusal`.
std::shared_ptr<Source> readCityGml(const std::string& parameter, const std::string& path);
std::shared_ptr<Source> readCityJson(const std::string& parameter, const std::string& path);

/// For a filter, a selection or an edit.
Refusal partOfCityModel(const std::string& parameter);

// For the two readers.

/// A building's faces as seen from above. Each has a ring, and no ring is empty. Empty if there are
/// none.
std::vector<unsigned char> wkbOfFaces(const std::vector<Polygon>& faces);
Refusal damagedCityModel(const std::string& parameter, const std::string& path,
                         const std::string& evidence);
void requireBuildings(const Source& model, const std::string& path);

}  // namespace stationlayout::engine
