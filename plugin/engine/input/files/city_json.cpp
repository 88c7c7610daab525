// CityJSON 1.0 to 2.0, as one object or as a sequence of features.
#include <cpl_vsi.h>

#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "engine/input/files/city_model.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/files/memory_source.h"

namespace stationlayout::engine {
namespace {

using Json = nlohmann::json;

std::string contentOf(const std::string& path) {
  GByte* bytes = nullptr;
  vsi_l_offset size = 0;
  if (VSIIngestFile(nullptr, path.c_str(), &bytes, &size, -1) == 0) return {};
  const std::unique_ptr<GByte, void (*)(void*)> owner(bytes, VSIFree);
  return {reinterpret_cast<const char*>(bytes), size};
}

class CityJsonReader {
 public:
  explicit CityJsonReader(MemorySource& model) : model_(model) {}

  /// Throws what the JSON library throws for a member that is missing or of the wrong type.
  void add(const Json& document) {
    if (document.contains("transform")) {
      const Json& transform = document.at("transform");
      scale_ = {transform.at("scale").at(0), transform.at("scale").at(1)};
      origin_ = {transform.at("translate").at(0), transform.at("translate").at(1)};
    }
    if (const Json::json_pointer crs("/metadata/referenceSystem"); document.contains(crs))
      model_.crs = wktOfName(document.at(crs));
    if (!document.contains("CityObjects")) return;
    const Json& objects = document.at("CityObjects");
    std::map<std::string, std::vector<Polygon>> buildings;
    for (const auto& [id, object] : objects.items()) {
      if (!object.at("type").get<std::string>().starts_with("Building")) continue;
      std::vector<Polygon>& faces = buildings[wholeOf(id, objects)];
      for (const Json& geometry : object.value("geometry", Json::array())) {
        if (geometry.at("type") == "GeometryInstance") continue;
        // Its arrays have the depth of a face's, but enclose nothing.
        if (geometry.at("type") == "MultiLineString") continue;
        addFaces(geometry.at("boundaries"), document.at("vertices"), faces);
      }
    }
    for (const auto& [id, faces] : buildings)
      model_.add(wkbOfFaces(faces), cellsOf(id, objects.at(id)));
  }

 private:
  /// The building of which the object is a part.
  static std::string wholeOf(std::string id, const Json& objects) {
    constexpr int kDeepest = 8;
    for (int depth = 0; depth < kDeepest && objects.at(id).at("type") != "Building"; ++depth) {
      const Json parents = objects.at(id).value("parents", Json::array());
      if (parents.empty() || !objects.contains(parents.at(0).get<std::string>())) break;
      id = parents.at(0);
    }
    return id;
  }

  /// A face is an array of rings, and solids are arrays of those, up to three deep.
  void addFaces(const Json& boundaries, const Json& vertices, std::vector<Polygon>& faces,
                int depth = 0) const {
    if (depth > 3 || !boundaries.is_array() || boundaries.empty()) return;
    const Json& first = boundaries.front();
    if (!first.is_array() || first.empty() || !first.front().is_number()) {
      for (const Json& part : boundaries) addFaces(part, vertices, faces, depth + 1);
      return;
    }
    Polygon& face = faces.emplace_back();
    for (const Json& indexes : boundaries) {
      if (indexes.empty()) continue;
      Ring& ring = face.rings.emplace_back();
      for (const std::size_t index : indexes) {
        const Json& vertex = vertices.at(index);
        ring.push_back({origin_.x + scale_.x * vertex.at(0).get<double>(),
                        origin_.y + scale_.y * vertex.at(1).get<double>()});
      }
    }
  }

  static MemorySource::Cells cellsOf(const std::string& id, const Json& building) {
    MemorySource::Cells cells = {{{"id"}, id}};
    const Json attributes = building.value("attributes", Json::object());
    for (const auto& [name, value] : attributes.items()) {
      if (value.is_number()) cells.push_back({{name, Column::Type::real}, value.get<double>()});
      if (value.is_boolean()) cells.push_back({{name, Column::Type::boolean}, value.get<bool>()});
      if (value.is_string()) cells.push_back({{name}, value.get<std::string>()});
    }
    return cells;
  }

  MemorySource& model_;
  Point scale_{1, 1};
  Point origin_;
};

}  // namespace

std::shared_ptr<Source> readCityJson(const std::string& parameter, const std::string& path) {
  auto model = std::make_shared<MemorySource>(parameter);
  CityJsonReader reader(*model);
  std::istringstream text(contentOf(path));
  try {
    for (Json document; !(text >> std::ws).eof();) {
      text >> document;
      reader.add(document);
    }
  } catch (const Json::exception& error) {
    throw damagedCityModel(parameter, path, leftOf(printable(error.what()), 200));
  }
  requireBuildings(*model, path);
  return model;
}

}  // namespace stationlayout::engine
