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
    claim({"station", "name", "status", "type", "notes", "surveyed", "range_m", "setback_m",
           "clear_m"});
    // In a layer of our own these are worked out afresh. In any other they are the user's.
    const bool isOfLayout = has("station") && has("clear_m");
    isOfExport_ = has("station") && has("team") && has("order") && has("status");
    if (isOfLayout) claim({"fid", "lon", "lat", "room_m", "pinned_by", "siting_wkt", "in_siting"});
    if (isOfExport_) claim({"team", "order"});
    if (isOfExport_ && has("clearance"))
      claim({"latitude", "longitude", "easting", "northing", "crs", "clearance"});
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
                   .range = takeLength("range_m", false),
                   .setback = takeLength("setback_m", true),
                   .clearance = take("clear_m", asReal)};
    row.change = textOf(cell("change"));
    row.rejectRadius = asReal(cell("reject_m"));
    if (isOfExport_) row.hasTeam = !isBlank(cell("team"));
    if (row.name.empty() && !number) row.name = simplified(text("station"));
    if (has("lon") && has("lat")) {
      row.statedPlace = {asReal(cell("lon")).value_or(NAN), asReal(cell("lat")).value_or(NAN)};
    }
    return row;
  }

  bool isOurs(std::size_t column) const { return ours_.contains(column); }
  const std::string& badLength() const { return badLength_; }

 private:
  void claim(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      if (has(name)) ours_.insert(*indexOf(name));
    }
  }

  std::optional<std::size_t> indexOf(std::string_view name) {
    const auto [entry, isNew] = indexes_.try_emplace(name);
    if (isNew) entry->second = findColumn(attributes_.columns, name);
    // “Range (m)” is range_m as a person writes it.
    static const Pattern unit(R"((?i)\s*[ (\[]m[)\]]?$)");
    for (std::size_t i = 0; isNew && !entry->second && i < attributes_.columns.size(); ++i) {
      if (lowerCase(unit.replaced(attributes_.columns[i].name, "_m")) == name) entry->second = i;
    }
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

  const NumberReader& numbersOf(const char* name) {
    const auto [entry, isNew] = numbers_.try_emplace(name, attributes_.decimalMark);
    if (isNew) {
      for (const auto& [id, values] : attributes_.values)
        entry->second.note(values.at(*indexOf(name)));
    }
    return entry->second;
  }

  std::optional<double> takeLength(const char* name, bool mayBeZero) {
    if (isBlank(cell(name))) return {};
    const auto [length, fault] = numbersOf(name).read(cell(name));
    if (length && std::isfinite(*length) && (mayBeZero ? *length >= 0 : *length > 0)) return length;
    ours_.erase(*indexOf(name));
    if (!badLength_.empty()) return {};
    const auto row = attributes_.rows.find(feature_);
    const std::string where =
        row == attributes_.rows.end() ? tr("feature %1", feature_) : tr("row %1", row->second);
    const std::string text = trimmed(textOf(cell(name)));
    badLength_ = length ? tr("STATIONS: %1 is “%3” for %2. Give it in metres, or make it NULL.",
                             name, where, text)
                        : tr("STATIONS: %1 is “%3” for %2, which %4", name, where, text, fault);
    return {};
  }

  const Attributes& attributes_;
  std::map<std::string_view, std::optional<std::size_t>> indexes_;
  std::map<std::string_view, NumberReader> numbers_;
  std::set<std::size_t> ours_;
  bool isOfExport_ = false;
  FeatureId feature_ = 0;
  std::string badLength_;
};

/// Returns how many numbers were repeats. The first station with a number keeps it.
int giveOutNumbers(std::vector<StationRow>& rows, int highest) {
  for (const StationRow& row : rows) highest = std::max(highest, row.number);
  std::set<int> taken;
  int repeats = 0;
  for (StationRow& row : rows) {
    const bool repeated = taken.contains(row.number);
    if (repeated) ++repeats;
    row.hasOwnNumber = !repeated && row.number != kUnnumbered;
    if (!row.hasOwnNumber) row.number = ++highest;
    taken.insert(row.number);
  }
  return repeats;
}

}  // namespace

bool StationRow::isMovedByHand() const {
  const LonLat stated = statedPlace.value_or(place);
  return !(std::hypot(stated.lon - place.lon, stated.lat - place.lat) <= kUnmovedDegrees);
}

std::vector<Point> positionsOf(std::span<const StationRow> rows) {
  std::vector<Point> positions(rows.size());
  std::ranges::transform(rows, positions.begin(), &StationRow::position);
  return positions;
}

std::optional<double> mostCommon(std::span<const StationRow> rows,
                                 std::optional<double> StationRow::* size) {
  std::map<double, int> counts;
  for (const StationRow& row : rows) {
    if (row.*size) ++counts[*(row.*size)];
  }
  if (counts.empty()) return {};
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
      ->first;
}

StationRows readStations(std::span<const Spot> spots, const Attributes& attributes,
                         int lastNumber) {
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
  if (const int repeats = giveOutNumbers(read.rows, lastNumber); repeats > 0) {
    read.warnings.push_back(
        tr("Stations that repeat another's number got a new one: %1.", repeats));
  }
  return read;
}

}  // namespace stationlayout::engine
