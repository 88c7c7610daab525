#include "cli/command.h"

#include <map>

#include "engine/input/files/address.h"
#include "engine/input/files/crs_names.h"
#include "engine/input/files/open_file.h"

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
    if (algorithm.find(name)->type == Parameter::Type::sources) continue;
    if (!values.emplace(name, word.substr(equals + 1)).second) throw algorithms::givenTwice(name);
  }
  return values;
}

std::string wktOf(const std::string& name, const std::string& text) {
  std::string wkt = wktOfName(text);
  if (wkt.empty()) throw algorithms::unknownCrs(name, text, "GDAL");
  return wkt;
}

void setExtent(const std::string& name, const std::string& text, algorithms::Arguments& arguments) {
  std::optional<Extent>& extent = arguments.extent = algorithms::parseExtent(name, text);
  if (extent && !extent->crs.empty()) extent->crs = wktOf(name, extent->crs);
  if (!extent && exists(Address(text).path)) {
    using enum GeometryKind;
    const SharedSource layer = openFile({name, {point, line, polygon}}, text, arguments.notes);
    Monitor quiet;
    Box box;
    for (const Part& part : readLayer(*layer, Role::buildings, {}, quiet).parts)
      box.add(boxOf(part.shape));
    if (!box.empty()) extent = {box, layer->crs};
    arguments.extentFile = layer->file;
  }
  if (!extent) throw algorithms::unreadableExtent(name, withoutPassword(text));
}

formats::Destination destinationOf(const Parameter& parameter, const std::string& text) {
  if (parameter.needsQgis) {
    throw Refusal(tr("%1 needs QGIS. Leave it out, or make it with the plugin.", parameter.name));
  }
  const formats::Destination layer = formats::layerDestination(parameter.name, text);
  if (layer.byProvider) {
    throw Refusal(
        tr("%1: “%2” needs QGIS. Give the name of a file.", parameter.name, withoutPassword(text)));
  }
  return parameter.type == Parameter::Type::sink ? layer
                                                 : formats::Destination{parameter.name, text};
}

void setInput(const Parameter& parameter, const std::optional<std::string>& given,
              algorithms::Arguments& arguments) {
  const std::string& name = parameter.name;
  if (!arguments.set(parameter, valueOrNull(given))) return;
  const std::string text = given.value_or("");
  if (parameter.type == Parameter::Type::source) {
    const auto source = openFile({name, parameter.geometries}, text, arguments.notes);
    if (arguments.labels.contains(name)) source->label = withoutPassword(arguments.labels[name]);
    arguments.sources[name] = source;
  } else if (parameter.type == Parameter::Type::extent) {
    setExtent(name, text, arguments);
  } else if (parameter.type == Parameter::Type::crs) {
    arguments.labels.emplace(name, text);
    arguments.values[name] = wktOf(name, text);
  }
}

void addSources(const Parameter& parameter, const Words& words, algorithms::Arguments& arguments) {
  for (const std::string& word : words) {
    if (!word.starts_with(parameter.name + '=')) continue;
    for (const std::string& address :
         algorithms::addressesIn(word.substr(parameter.name.size() + 1)))
      arguments.addSource(
          openFile({parameter.name, parameter.geometries}, address, arguments.notes));
  }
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
    const auto text = given.find(parameter.name);
    const bool isGiven = text != given.end();
    if (parameter.type == Parameter::Type::sources) {
      addSources(parameter, words, arguments);
    } else if (!parameter.isOutput()) {
      setInput(parameter, isGiven ? std::optional(text->second) : std::nullopt, arguments);
    } else if (isGiven && !text->second.empty()) {
      arguments.destinations.push_back(destinationOf(parameter, text->second));
    }
  }
  if (!algorithm.recall) return arguments;
  for (const auto& [name, text] : algorithm.recall(arguments)) {
    setInput(*algorithm.find(name), text, arguments);
    arguments.recalled.insert(name);
  }
  return arguments;
}

}  // namespace stationlayout::cli
