#include "cli/command.h"

#include <ogr_spatialref.h>

#include <map>

#include "cli/file_source.h"
#include "engine/base/unicode.h"

namespace stationlayout::cli {
namespace {

using namespace engine;
using algorithms::Parameter;

std::map<std::string, std::string> byName(const algorithms::Algorithm& algorithm,
                                          const Words& words) {
  std::map<std::string, std::string> values;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos) {
      throw Refusal(tr("“%1” is not of the form NAME=VALUE. Put quotes around a value with spaces.",
                       withoutPassword(word)));
    }
    const std::string name = word.substr(0, equals);
    refuseUnknownName(algorithm, name);
    if (!values.emplace(name, word.substr(equals + 1)).second) throw algorithms::givenTwice(name);
  }
  return values;
}

std::string wktOf(const std::string& name, const std::string& text) {
  static const Pattern prefix("(?i)^(WKT|PROJ4?):");
  OGRSpatialReference crs;
  const std::string definition = prefix.replaced(trimmed(text), "");
  if (crs.SetFromUserInput(definition.c_str(),
                           OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
      OGRERR_NONE) {
    throw algorithms::unknownCrs(name, text);
  }
  return cli::wktOf(&crs);
}

Extent extentOf(const std::string& name, const std::string& text, Words& notes) {
  if (std::optional<Extent> typed = algorithms::parseExtent(name, text)) {
    if (!typed->crs.empty()) typed->crs = wktOf(name, typed->crs);
    return *typed;
  }
  VSIStatBufL status;
  if (VSIStatL(text.substr(0, text.find('|')).c_str(), &status) == 0) {
    using enum GeometryKind;
    const SharedSource layer = openSource({name, {point, line, polygon}}, text, "", notes);
    Monitor quiet;
    Box box;
    for (const Part& part : readLayer(*layer, Role::buildings, {}, quiet).parts)
      box.add(boxOf(part.shape));
    if (!box.empty()) return {box, layer->crs};
  }
  throw algorithms::unreadableExtent(name, text);
}

formats::Destination destinationOf(const Parameter& parameter, const std::string& text) {
  static const Pattern provider(R"(^(TEMPORARY_OUTPUT$|(?!ogr:)\w{3,}:))");
  if (parameter.needsQgis) {
    throw Refusal(tr("%1 needs QGIS. Leave it out, or make it with the plugin.", parameter.name));
  }
  const formats::Destination destination = parameter.type == Parameter::Type::sink
                                               ? formats::layerDestination(parameter.name, text)
                                               : formats::Destination{parameter.name, text};
  if (provider.isIn(text) || destination.byProvider) {
    throw Refusal(
        tr("%1: “%2” needs QGIS. Give the name of a file.", parameter.name, withoutPassword(text)));
  }
  return destination;
}

}  // namespace

algorithms::Algorithm algorithmNamed(const std::string& id) {
  Words known;
  for (const algorithms::Algorithm& algorithm : algorithms::all()) {
    if (id == algorithm.id || id == "stationlayout:" + algorithm.id) return algorithm;
    known.push_back(algorithm.id);
  }
  throw Refusal(tr("There is no algorithm “%1”. Choose one of: %2.", id, join(known)));
}

algorithms::Arguments argumentsOf(const algorithms::Algorithm& algorithm, const Words& words,
                                  const Words& labels) {
  const std::map<std::string, std::string> given = byName(algorithm, words);
  algorithms::Arguments arguments{.labels = byName(algorithm, labels)};
  for (const Parameter& parameter : algorithm.parameters) {
    const std::string& name = parameter.name;
    const std::string text = given.contains(name) ? given.at(name) : "";
    if (parameter.isOutput()) {
      if (!text.empty()) arguments.destinations.push_back(destinationOf(parameter, text));
      continue;
    }
    if (!arguments.set(parameter, given.contains(name) ? Value(text) : Value())) continue;
    if (parameter.type == Parameter::Type::source) {
      arguments.sources[name] =
          openSource({name, parameter.geometries}, text, arguments.labels[name], arguments.notes);
    } else if (parameter.type == Parameter::Type::extent) {
      arguments.extent = extentOf(name, text, arguments.notes);
    } else if (parameter.type == Parameter::Type::crs) {
      arguments.labels.emplace(name, text);
      arguments.values[name] = wktOf(name, text);
    }
  }
  return arguments;
}

}  // namespace stationlayout::cli
