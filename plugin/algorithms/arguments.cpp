#include "algorithms/arguments.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>
#include <sstream>

#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/numbers.h"

namespace stationlayout::algorithms {
namespace {

using namespace engine;

/// How many letters must be added, dropped or changed, in any letter case.
std::size_t editsBetween(const std::string& first, const std::string& second) {
  const std::string a = lowerCase(first);
  const std::string b = lowerCase(second);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t changed = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

double toNumber(const Parameter& parameter, const Value& value) {
  const std::string& name = parameter.name;
  const std::string text = textOf(value);
  const double number = numberOf(value).value_or(NAN);
  if (!std::isfinite(number)) {
    throw Refusal(
        tr("%1 is “%2”, which is not a number. Give one such as 12 or 12.5, without a unit.", name,
           text));
  }
  if (parameter.type == Parameter::Type::integer && number != std::floor(number)) {
    throw Refusal(tr("%1 is %2. Give a whole number.", name, text));
  }
  if (number < parameter.least) {
    throw Refusal(tr("%1 is %2. Give %3 or more.", name, text, parameter.least));
  }
  if (number > parameter.largest()) {
    throw Refusal(tr("%1 is %2. Give %3 or less.", name, text, parameter.largest()));
  }
  return number;
}

std::string toChoice(const Parameter& parameter, const Value& value) {
  std::string word = lowerCase(trimmed(textOf(value)));
  if (std::ranges::count(parameter.choices, word) > 0) return word;
  throw Refusal(
      tr("%1 is “%2”. Choose one of: %3.", parameter.name, textOf(value), join(parameter.choices)));
}

bool toFlag(const Parameter& parameter, const Value& value) {
  const std::string word = lowerCase(trimmed(textOf(value)));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw Refusal(tr("%1 is “%2”. Give true or false.", parameter.name, textOf(value)));
}

/// What was given, or else the default, or else NULL. Numbers, choices and flags are read and
/// checked; other types stay as they are.
Value checkedValue(const Parameter& parameter, const Value& given) {
  Value value =
      isNull(given) || (isBlank(given) && parameter.isOptional()) ? parameter.standard : given;
  if (isBlank(value) && !parameter.isOptional()) {
    throw Refusal(tr("%1 (%2) has no value. Give it one.", parameter.name, parameter.title));
  }
  if (isNull(value)) return {};
  if (parameter.isNumber()) return toNumber(parameter, value);
  if (parameter.type == Parameter::Type::choice) return toChoice(parameter, value);
  if (parameter.type == Parameter::Type::flag) return toFlag(parameter, value);
  return value;
}

/// Empty if no other run could open what this one read, such as a selection or a layer on a server.
std::string lastingAddressOf(const Source& source) {
  const Address address(source.label);
  const bool isOfItsFile =
      !source.file.empty() && source.label.find(source.file) != std::string::npos;
  if (!isOfItsFile || source.isOnServer() || (!source.isWhole() && address.subset.empty()))
    return {};
  std::error_code ignored;
  std::string file = formats::utf8Of(
      std::filesystem::absolute(formats::nativePath(source.file), ignored).lexically_normal());
  if (source.label.starts_with("file:")) return file;
  return std::string(source.label)
      .replace(source.label.find(source.file), source.file.size(), file);
}

}  // namespace

void refuseUnknownName(const Algorithm& algorithm, const std::string& name) {
  if (algorithm.find(name)) return;
  Words known;
  for (const Parameter& parameter : algorithm.parameters) known.push_back(parameter.name);
  const auto edits = [&](const std::string& other) { return editsBetween(other, name); };
  const std::string nearest = std::ranges::min(known, {}, edits);
  const std::string id = "stationlayout:" + algorithm.id;
  throw Refusal(edits(nearest) <= std::max<std::size_t>(2, nearest.size() / 3)
                    ? tr("%1 has no parameter %2. Did you mean %3?", id, name, nearest)
                    : tr("%1 has no parameter %2. It takes %3.", id, name, join(known)));
}

Refusal givenTwice(const std::string& name) {
  return Refusal(tr("%1 is given more than once. Give it one value.", name));
}

Refusal unknownCrs(const std::string& name, const std::string& text, const char* reader) {
  return Refusal(
      tr("%1: “%2” is no CRS that %3 knows. Give one such as EPSG:32635.", name, text, reader));
}

Refusal unreadableExtent(const std::string& name, const std::string& text) {
  return Refusal(
      tr("%1 is “%2”. Give a layer, or “xmin,xmax,ymin,ymax [EPSG:32635]”.", name, text));
}

std::optional<Extent> parseExtent(const std::string& name, const std::string& text) {
  static const Pattern form(R"(^([^,]+),([^,]+),([^,]+),([^,\[]+)(?:\[(.*)\])?\s*$)");
  const Words parts = form.find(text);
  if (parts.empty()) return {};
  const auto end = [&](int i) { return numberOf(parts[i]).value_or(NAN); };
  const Box box{{end(1), end(3)}, {end(2), end(4)}};
  if (!isFinite(box.low) || !isFinite(box.high)) return {};
  // QGIS would swap them, which hides the mistake.
  if (box.low.x > box.high.x || box.low.y > box.high.y) {
    throw Refusal(
        tr("%1 is “%2”, where a minimum exceeds its maximum. The order is xmin,xmax,ymin,ymax.",
           name, text));
  }
  return Extent{box, trimmed(parts[5])};
}

Words addressesIn(const std::string& text) {
  if (exists(Address(text).path)) return {text};
  Words addresses;
  std::istringstream list(text);
  for (std::string address; std::getline(list, address, ';');) {
    if (!isBlank(address)) addresses.push_back(address);
  }
  return addresses;
}

bool Arguments::set(const Parameter& parameter, const Value& given) {
  if (!isNull(given) && isBlank(given)) blank.insert(parameter.name);
  const Value value = checkedValue(parameter, given);
  if (!isNull(value)) values[parameter.name] = value;
  return !isNull(value);
}

void Arguments::addSource(SharedSource source) {
  Value& all = values[source->parameter];
  all = isNull(all) ? source->label : textOf(all) + ';' + source->label;
  moreSources.push_back(std::move(source));
}

std::optional<double> Arguments::number(const std::string& name) const {
  return values.contains(name) ? numberOf(values.at(name)) : std::nullopt;
}

std::optional<int> Arguments::integer(const std::string& name) const {
  return values.contains(name) ? std::optional(static_cast<int>(*number(name))) : std::nullopt;
}

std::string Arguments::text(const std::string& name) const {
  return values.contains(name) ? textOf(values.at(name)) : "";
}

SharedSource Arguments::source(const std::string& name) const {
  return sources.contains(name) ? sources.at(name) : nullptr;
}

SiteRequest Arguments::site() const {
  const SiteRequest usual;
  return {.buildings = source("BUILDINGS"),
          .area = source("AREA"),
          .extent = extent,
          .range = number("RANGE"),
          .setback = number("SETBACK"),
          .shape = text("SHAPE") == "square" ? Shape::square : Shape::circle,
          .resolution = number("RESOLUTION"),
          .metricCrs = text("METRIC_CRS"),
          .inputCrs = text("INPUT_CRS"),
          .datumTransformation = text("DATUM_TRANSFORMATION"),
          .setbackExpression = text("SETBACK_EXPRESSION"),
          .noGo = source("NO_GO"),
          .avoidCourtyards = flag("AVOID_COURTYARDS"),
          .existing = source("EXISTING"),
          .existingRange = text("EXISTING_RANGE"),
          .candidates = source("CANDIDATES"),
          .demand = source("DEMAND"),
          .demandWeight = text("DEMAND_WEIGHT"),
          .redundancy = integer("REDUNDANCY").value_or(usual.redundancy),
          .separation = number("SEPARATION").value_or(usual.separation),
          .stationTypes = source("STATION_TYPES"),
          .tolerance = number("TOLERANCE").value_or(0),
          .roads = source("ROADS"),
          .roadWidth = text("ROAD_WIDTH"),
          .allowed = source("ALLOWED"),
          .lineOfSight = flag("LINE_OF_SIGHT"),
          .blockedRange = number("BLOCKED_RANGE"),
          .buildingHeight = text("BUILDING_HEIGHT"),
          .stationHeight = number("STATION_HEIGHT"),
          .receiverHeight = number("RECEIVER_HEIGHT").value_or(usual.receiverHeight),
          .capacity = number("CAPACITY"),
          .serviceAreas = source("SERVICE_AREAS"),
          .serviceKey = text("SERVICE_KEY"),
          .stations = source("STATIONS"),
          .lines = source("LINES")};
}

std::vector<formats::Parameter> Arguments::asText(const Algorithm& algorithm) const {
  std::vector<formats::Parameter> given;
  for (const Parameter& parameter : algorithm.parameters) {
    const std::string& name = parameter.name;
    if (!values.contains(name)) continue;
    given.push_back({name, parameter.title,
                     sources.contains(name)  ? sources.at(name)->label
                     : labels.contains(name) ? labels.at(name)
                     : parameter.isNumber()  ? plain(*number(name), 15)
                                             : text(name)});
    if (sources.contains(name)) given.back().source = lastingAddressOf(*sources.at(name));
  }
  return given;
}

}  // namespace stationlayout::algorithms
