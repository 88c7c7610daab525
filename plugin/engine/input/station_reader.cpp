#include "engine/input/station_reader.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <set>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

constexpr int kUnnumbered = -1;

std::optional<double> asReal(const Value& value) {
  const std::optional<double> real = numberOf(value);
  return real && std::isfinite(*real) ? real : std::nullopt;
}

std::optional<double> asRange(const Value& value) {
  return asReal(value) > 0.0 ? asReal(value) : std::nullopt;
}

std::optional<double> asSetback(const Value& value) {
  return asReal(value) >= 0.0 ? asReal(value) : std::nullopt;
}

std::optional<int> asStationNumber(const Value& value) {
  // The limit leaves room to number the others after it.
  const std::optional<double> real = asReal(value);
  if (!real || *real < 0 || *real > 1e9 || *real != std::floor(*real)) return {};
  return static_cast<int>(*real);
}

std::optional<std::string> asDate(const Value& value) {
  static const Pattern form(R"(^([0-9]{4})-([0-9]{2})-([0-9]{2})(?![0-9]))");
  const Words parts = form.find(textOf(value));
  if (parts.empty()) return {};
  const auto date =
      std::chrono::year(std::stoi(parts[1])) / std::stoi(parts[2]) / std::stoi(parts[3]);
  return date.ok() ? std::optional(parts[0]) : std::nullopt;
}

std::optional<std::string> asText(const Value& value) { return trimmed(printable(textOf(value))); }

/// Reads cells, and remembers which columns have been understood in full.
class Reader {
 public:
  explicit Reader(const Attributes& attributes) : attributes_(attributes) {
    for (const char* name : {"station", "name", "status", "type", "notes", "surveyed", "range_m",
                             "setback_m", "clear_m"}) {
      if (has(name)) ours_.insert(*indexOf(name));
    }
    // In a layer of our own these are worked out afresh. In any other they are the user's.
    if (!has("station") || !has("clear_m")) return;
    for (const std::string_view name : {"fid", "lon", "lat", "team", "order"}) {
      const bool isOfFieldPackage = name == "team" || name == "order";
      if (has(name) && (!isOfFieldPackage || has("surveyed"))) ours_.insert(*indexOf(name));
    }
  }

  StationRow read(const Spot& spot) {
    feature_ = spot.id;
    const auto text = [&](const char* column) { return take(column, asText).value_or(""); };
    const std::optional<int> number = take("station", asStationNumber);
    StationRow row{.feature = spot.id,
                   .position = spot.position,
                   .number = number.value_or(kUnnumbered),
                   .name = simplified(text("name")),
                   .status = text("status"),
                   .type = text("type"),
                   .notes = text("notes"),
                   .surveyed = take("surveyed", asDate).value_or(""),
                   .range = takeLength("range_m", asRange),
                   .setback = takeLength("setback_m", asSetback),
                   .clearance = take("clear_m", asReal)};
    if (row.name.empty() && !number) row.name = simplified(text("station"));
    if (has("lon") && has("lat")) {
      row.statedPlace = {asReal(cell("lon")).value_or(NAN), asReal(cell("lat")).value_or(NAN)};
    }
    return row;
  }

  bool isOurs(std::size_t column) const { return ours_.contains(column); }
  const std::string& badLength() const { return badLength_; }

 private:
  std::optional<std::size_t> indexOf(std::string_view name) {
    const auto [entry, isNew] = indexes_.try_emplace(name);
    if (isNew) entry->second = findColumn(attributes_.columns, name);
    return entry->second;
  }
  bool has(std::string_view name) { return indexOf(name).has_value(); }
  Value cell(const char* name) {
    return has(name) ? attributes_.values.at(feature_).at(*indexOf(name)) : Value();
  }

  template <class T>
  std::optional<T> take(const char* name, std::optional<T> (*parse)(const Value&)) {
    if (isBlank(cell(name))) return {};
    std::optional<T> parsed = parse(cell(name));
    if (!parsed) ours_.erase(*indexOf(name));
    return parsed;
  }

  std::optional<double> takeLength(const char* name, std::optional<double> (*parse)(const Value&)) {
    const std::optional<double> length = take(name, parse);
    if (!length && !isBlank(cell(name)) && badLength_.empty()) {
      badLength_ = tr("STATIONS: %1 is “%3” for feature %2. Give it in metres, or make it NULL.",
                      name, feature_, trimmed(textOf(cell(name))));
    }
    return length;
  }

  const Attributes& attributes_;
  std::map<std::string_view, std::optional<std::size_t>> indexes_;
  std::set<std::size_t> ours_;
  FeatureId feature_ = 0;
  std::string badLength_;
};

/// Returns how many numbers were repeats. The first station with a number keeps it.
int giveOutNumbers(std::vector<StationRow>& rows) {
  int highest = 0;
  for (const StationRow& row : rows) highest = std::max(highest, row.number);
  std::set<int> taken;
  int repeats = 0;
  for (StationRow& row : rows) {
    const bool repeated = taken.contains(row.number);
    if (repeated) ++repeats;
    if (repeated || row.number == kUnnumbered) row.number = ++highest;
    taken.insert(row.number);
  }
  return repeats;
}

}  // namespace

StationRows readStations(std::span<const Spot> spots, const Attributes& attributes) {
  Reader reader(attributes);
  StationRows read;
  for (const Spot& spot : spots) read.rows.push_back(reader.read(spot));
  read.badLength = reader.badLength();
  for (std::size_t column = 0; column < attributes.columns.size(); ++column) {
    if (reader.isOurs(column)) continue;
    read.otherColumns.push_back(attributes.columns[column]);
    for (StationRow& row : read.rows) {
      row.otherValues.push_back(attributes.values.at(row.feature).at(column));
    }
  }
  if (const int repeats = giveOutNumbers(read.rows); repeats > 0) {
    read.warnings.push_back(
        tr("Stations that repeat another's number got a new one: %1.", repeats));
  }
  return read;
}

}  // namespace stationlayout::engine
