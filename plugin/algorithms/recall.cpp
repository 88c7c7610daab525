#include "algorithms/recall.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "engine/input/crs.h"
#include "engine/input/files/address.h"
#include "engine/input/package_reader.h"
#include "engine/jobs/combinations.h"

namespace stationlayout::algorithms {
namespace {

using namespace engine;

constexpr std::array<std::string_view, 7> kLayers = {
    "BUILDINGS", "ROADS", "NO_GO", "ALLOWED", "CANDIDATES", "DEMAND", "STATION_TYPES"};

/// Each with the layer that it needs, if any.
constexpr std::array<std::pair<std::string_view, std::string_view>, 21> kValues{
    {{"RANGE", ""},
     {"SETBACK", ""},
     {"TOLERANCE", ""},
     {"SHAPE", ""},
     {"RESOLUTION", ""},
     {"REDUNDANCY", ""},
     {"SEPARATION", ""},
     {"MAX_OVERLAP", ""},
     {"MAX_STATIONS", ""},
     {"TARGET_PERCENT", ""},
     {"INPUT_CRS", ""},
     {"DATUM_TRANSFORMATION", ""},
     {"ROAD_WIDTH", "ROADS"},
     {"SETBACK_EXPRESSION", "BUILDINGS"},
     {"AVOID_COURTYARDS", "BUILDINGS"},
     {"DEMAND_WEIGHT", "DEMAND"},
     {"LINE_OF_SIGHT", ""},
     {"BLOCKED_RANGE", ""},
     {"STATION_HEIGHT", ""},
     {"RECEIVER_HEIGHT", ""},
     {"BUILDING_HEIGHT", "BUILDINGS"}}};

/// Where the layer was, or else beside the package. A returned file is not trusted to name a
/// server.
std::string addressOf(const std::string& name, const PackageContents& package,
                      const std::string& packageFile) {
  namespace fs = std::filesystem;
  const std::string& label = package.parameters.at(name);
  const std::string text = package.sources.contains(name) ? package.sources.at(name) : label;
  const Address address(text);
  const std::string file = address.file();
  const std::size_t at = file.empty() ? std::string::npos : text.find(file);
  const fs::path path = formats::nativePath(file);
  const fs::path folder = formats::nativePath(packageFile).parent_path();
  for (const fs::path& place : {path, folder / path, folder / path.filename()}) {
    std::error_code ignored;
    const bool isLocal = at != std::string::npos && !file.starts_with("/vsi") &&
                         !file.starts_with("//") && !file.starts_with("\\\\");
    if (isLocal && fs::exists(place, ignored))
      return std::string(text).replace(at, file.size(), formats::utf8Of(place));
  }
  throw Refusal(
      tr("The layout was planned with %1 “%2”, which cannot be opened again as it was. Give %1.",
         name, label));
}

bool isSet(const Arguments& arguments, const std::string& name) {
  // A dialog cannot leave a tick box out.
  return arguments.blank.contains(name) ||
         (arguments.values.contains(name) && arguments.text(name) != "false");
}

}  // namespace

bool isRecalled(const std::string& parameter) {
  return std::ranges::any_of(kValues, [&](const auto& value) { return value.first == parameter; });
}

std::map<std::string, std::string> recallRun(const Arguments& given) {
  const Source& stations = *given.source("STATIONS");
  const PackageContents package = packageOf(stations);
  std::map<std::string, std::string> recalled;
  if (package.parameters.empty()) return recalled;
  for (const char* option : {"CAPACITY", "SERVICE_AREAS"}) {
    if (package.parameters.contains(option)) throw cannotReplan(option);
  }
  const bool hasArea = isSet(given, "AREA") || isSet(given, "EXTENT");
  if (!hasArea && package.area && package.area->featureCount != 0)
    recalled["AREA"] = stations.file + "|layername=" + package.area->table;
  // In its own CRS, a station that stays keeps its very coordinates.
  if (const auto crs = Crs::read(stations.crs); crs && !isSet(given, "METRIC_CRS"))
    recalled["METRIC_CRS"] = crs->code().empty() ? "WKT:" + stations.crs : crs->code();

  for (const std::string_view layer : kLayers) {
    const std::string name(layer);
    if (hasArea && given.source("BUILDINGS")) break;
    if (package.parameters.contains(name) && !isSet(given, name))
      recalled[name] = addressOf(name, package, stations.file);
  }
  const bool hasGoal = isSet(given, "MAX_STATIONS") || isSet(given, "TARGET_PERCENT");
  for (const auto& [value, layer] : kValues) {
    const std::string name(value);
    const auto stored = package.parameters.find(name);
    if (stored == package.parameters.end() || stored->second == "false" || isSet(given, name))
      continue;
    const bool lacksLayer = !layer.empty() && !given.source(std::string(layer)) &&
                            !recalled.contains(std::string(layer));
    const bool isOverruled = (hasGoal && (name == "MAX_STATIONS" || name == "TARGET_PERCENT")) ||
                             (name == "SEPARATION" && given.number("REDUNDANCY") == 1);
    if (!lacksLayer && !isOverruled) recalled[name] = stored->second;
  }
  return recalled;
}

Words warningsOfRecall(const Arguments& arguments) {
  const PackageContents package = packageOf(*arguments.source("STATIONS"));
  Words warnings;
  for (const std::string_view layer : kLayers) {
    const std::string name(layer);
    if (!package.parameters.contains(name) || isSet(arguments, name)) continue;
    warnings.push_back(tr("The layout was planned with %1 “%2”, and this run has none.", name,
                          package.parameters.at(name)));
  }
  return warnings;
}

}  // namespace stationlayout::algorithms
