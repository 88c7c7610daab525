#include "cli/description.h"

#include <array>
#include <nlohmann/json.hpp>
#include <sstream>

#include "algorithms/algorithm.h"
#include "formats/version.h"

namespace stationlayout::cli {
namespace {

using algorithms::Parameter;
using Json = nlohmann::ordered_json;

Json jsonOf(const engine::Value& value) {
  return std::visit(
      []<class T>(const T& held) -> Json {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return nullptr;
        } else {
          return held;
        }
      },
      value);
}

/// A file's name may be in no known encoding.
std::string linesOf(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json describe(const Parameter& parameter) {
  // In the order of their enums.
  constexpr std::array kTypes = {"source",  "extent", "crs",  "metres", "real",
                                 "integer", "choice", "flag", "field",  "expression",
                                 "text",    "sink",   "file", "sources"};
  constexpr std::array kGeometries = {"point", "line", "polygon", "table"};
  Json json{{"name", parameter.name},
            {"title", parameter.title},
            {"help", parameter.help},
            {"type", kTypes.at(static_cast<std::size_t>(parameter.type))},
            {"optional", parameter.isOptional()},
            {"advanced", parameter.advanced}};
  if (!engine::isNull(parameter.standard)) json["default"] = jsonOf(parameter.standard);
  if (parameter.isNumber()) {
    json["minimum"] = parameter.least;
    json["maximum"] = parameter.largest();
  }
  if (!parameter.choices.empty()) json["choices"] = parameter.choices;
  for (const engine::GeometryKind kind : parameter.geometries) {
    json["geometries"].push_back(kGeometries.at(static_cast<std::size_t>(kind)));
  }
  if (!parameter.parent.empty()) json["parent"] = parameter.parent;
  if (!parameter.filter.empty()) json["filter"] = parameter.filter;
  if (parameter.isOutput()) json["proposed"] = parameter.proposed;
  if (parameter.type == Parameter::Type::sink) json["layer"] = nameOf(parameter.layer);
  if (parameter.needsQgis) json["needs_qgis"] = true;
  return json;
}

Json describe(const algorithms::Algorithm& algorithm) {
  Json json{{"id", algorithm.id},
            {"title", algorithm.title},
            {"summary", algorithm.summary},
            {"help", algorithm.help},
            {"values", Json::array()}};
  std::istringstream tags(algorithm.tags);
  for (std::string tag; std::getline(tags, tag, ',');) json["tags"].push_back(tag);
  for (const Parameter& parameter : algorithm.parameters)
    json["parameters"].push_back(describe(parameter));
  for (const algorithms::Figure& figure : algorithm.figures) {
    json["values"].push_back({{"name", figure.name},
                              {"title", figure.title},
                              {"type", figure.isFlag ? "flag" : "number"}});
  }
  return json;
}

}  // namespace

std::string descriptionOfAll() {
  Json json{{"version", formats::pluginVersion()}};
  for (const algorithms::Algorithm& algorithm : algorithms::all())
    json["algorithms"].push_back(describe(algorithm));
  return linesOf(json, 2);
}

std::string resultsOf(const std::map<std::string, engine::Value>& values,
                      const engine::Words& information, const engine::Words& warnings) {
  Json json{{"results", Json::object()}, {"log", {{"info", information}, {"warning", warnings}}}};
  for (const auto& [name, value] : values) json["results"][name] = jsonOf(value);
  return linesOf(json, 2);
}

std::string eventOf(const char* kind, const engine::Value& value) {
  return linesOf({{kind, jsonOf(value)}}, -1);
}

}  // namespace stationlayout::cli
