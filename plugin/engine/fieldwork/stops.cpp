#include "engine/fieldwork/stops.h"

#include <QHash>
#include <QObject>
#include <QSet>
#include <algorithm>
#include <cmath>
#include <optional>

#include "export/run.h"
#include "export/text.h"

namespace stationlayout::engine {
namespace {

constexpr int kUnnumbered = -1;

std::optional<double> asReal(const QVariant& value) {
  bool isNumber = false;
  const double real = value.toDouble(&isNumber);
  return isNumber && std::isfinite(real) ? std::optional(real) : std::nullopt;
}

std::optional<double> asLength(const QVariant& value) {
  const std::optional<double> real = asReal(value);
  return real >= 0.0 ? real : std::nullopt;
}

std::optional<int> asStationNumber(const QVariant& value) {
  // The limit leaves room to number the others after it.
  const std::optional<double> real = asLength(value);
  if (!real || *real > 1e9 || *real != std::floor(*real)) return {};
  return static_cast<int>(*real);
}

std::optional<QDate> asDate(const QVariant& value) {
  return value.toDate().isValid() ? std::optional(value.toDate()) : std::nullopt;
}

std::optional<QString> asText(const QVariant& value) {
  return printable(value.toString()).trimmed();
}

/// Finds columns in any letter case, and remembers which have been understood in full.
class Reader {
 public:
  explicit Reader(const Attributes& attributes) : attributes_(attributes) {
    for (int i = static_cast<int>(attributes.columns.size()) - 1; i >= 0; --i) {
      columns_[attributes.columns[i].name.toLower()] = i;
    }
  }

  bool has(const char* column) const { return columns_.contains(column); }
  void drop(const char* column) { taken_.insert(columns_.value(column, -1)); }

  QVariant value(engine::FeatureId feature, int column) const {
    const auto row = attributes_.values.find(feature);
    return row == attributes_.values.end() ? QVariant() : row->second.value(column);
  }
  QVariant value(engine::FeatureId feature, const char* column) const {
    return value(feature, columns_.value(column, -1));
  }

  template <class T>
  std::optional<T> take(engine::FeatureId feature, const char* column,
                        std::optional<T> (*parse)(const QVariant&)) {
    drop(column);
    const QVariant given = value(feature, column);
    if (given.isNull() || given.toString().trimmed().isEmpty()) return {};
    std::optional<T> parsed = parse(given);
    if (!parsed) foreign_.insert(columns_.value(column));
    return parsed;
  }

  std::vector<int> otherColumns() const {
    std::vector<int> others;
    for (int i = 0; i < static_cast<int>(attributes_.columns.size()); ++i) {
      if (!taken_.contains(i) || foreign_.contains(i)) others.push_back(i);
    }
    return others;
  }

 private:
  const Attributes& attributes_;
  QHash<QString, int> columns_;
  QSet<int> taken_;
  QSet<int> foreign_;
};

bool wasMoved(const Reader& reader, engine::FeatureId feature, engine::LonLat place) {
  if (!reader.has("lon") || !reader.has("lat")) return false;
  const std::optional<double> lon = asReal(reader.value(feature, "lon"));
  const std::optional<double> lat = asReal(reader.value(feature, "lat"));
  return !lon || !lat || std::hypot(*lon - place.lon, *lat - place.lat) > kUnmovedDegrees;
}

Stop readStop(Reader& reader, const engine::Spot& spot, engine::LonLat place) {
  const auto text = [&](const char* column) {
    return reader.take(spot.id, column, asText).value_or(QString());
  };
  const std::optional<int> number = reader.take(spot.id, "station", asStationNumber);
  Stop stop{.number = number.value_or(kUnnumbered),
            .name = text("name").simplified(),
            .status = text("status"),
            .type = text("type"),
            .notes = text("notes"),
            .surveyed = reader.take(spot.id, "surveyed", asDate).value_or(QDate()),
            .position = spot.position,
            .place = place,
            .range = reader.take(spot.id, "range_m", asLength),
            .setback = reader.take(spot.id, "setback_m", asLength),
            .clearance = reader.take(spot.id, "clear_m", asReal)};
  if (stop.name.isEmpty() && !number) stop.name = text("station").simplified();
  if (stop.status.isEmpty()) stop.status = "new";
  if (wasMoved(reader, spot.id, place)) stop.clearance.reset();
  return stop;
}

/// Returns how many numbers were repeats. The first station with a number keeps it.
int giveOutNumbers(std::vector<Stop>& stops) {
  int highest = 0;
  for (const Stop& stop : stops) highest = std::max(highest, stop.number);
  QSet<int> taken;
  int repeats = 0;
  for (Stop& stop : stops) {
    const bool repeated = taken.contains(stop.number);
    if (repeated) ++repeats;
    if (repeated || stop.number == kUnnumbered) stop.number = ++highest;
    taken.insert(stop.number);
  }
  return repeats;
}

/// The same for names. A GPS receiver keeps only one waypoint of a name.
int giveOutNames(std::vector<Stop>& stops) {
  int highest = 0;
  QSet<QString> given;
  for (const Stop& stop : stops) {
    highest = std::max(highest, stop.number);
    given.insert(stop.name);
  }
  QSet<QString> taken;
  int repeats = 0;
  for (Stop& stop : stops) {
    const bool repeated = taken.contains(stop.name);
    if (repeated) ++repeats;
    if (repeated || stop.name.isEmpty()) {
      if (stop.name.isEmpty()) stop.name = defaultName(stop.number, highest);
      while (given.contains(stop.name)) stop.name += QStringLiteral(" (%1)").arg(stop.number);
      given.insert(stop.name);
    }
    taken.insert(stop.name);
  }
  return repeats;
}

}  // namespace

ReadStops readStops(const engine::Scene& scene, const Attributes& attributes) {
  Reader reader(attributes);
  // In a layer of the plugin's own these are worked out afresh. In any other they are the user's.
  if (reader.has("station") && reader.has("clear_m")) {
    for (const char* column : {"fid", "lon", "lat"}) reader.drop(column);
    if (reader.has("surveyed")) {
      for (const char* column : {"team", "order"}) reader.drop(column);
    }
  }
  std::vector<Point> positions(scene.stations.size());
  std::ranges::transform(scene.stations, positions.begin(), &engine::Spot::position);
  const std::vector<engine::LonLat> places = engine::toLonLat(scene.crs, positions);

  ReadStops read;
  for (std::size_t i = 0; i < places.size(); ++i) {
    read.stops.push_back(readStop(reader, scene.stations[i], places[i]));
  }
  for (const int column : reader.otherColumns()) {
    read.otherColumns.push_back(attributes.columns[column]);
    for (std::size_t i = 0; i < places.size(); ++i) {
      read.stops[i].otherValues.append(reader.value(scene.stations[i].id, column));
    }
  }
  if (const int repeats = giveOutNumbers(read.stops); repeats > 0) {
    read.warnings.append(
        QObject::tr("Stations that repeat another's number got a new one: %1.").arg(repeats));
  }
  if (const int repeats = giveOutNames(read.stops); repeats > 0) {
    read.warnings.append(
        QObject::tr("Stations that repeat another's name got their number added to it: %1.")
            .arg(repeats));
  }
  return read;
}

}  // namespace stationlayout::engine
