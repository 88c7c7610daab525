#include "processing/station_records.h"

#include <qgsexception.h>

#include <QObject>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace stationlayout::processing {
namespace {

/// One field of a layer. All its values are NULL if there is no such field.
class Field {
 public:
  Field(const exports::Attributes& attributes, const char* name)
      : attributes_(attributes), name_(name) {
    const auto found = std::ranges::find_if(attributes.columns, [&](const exports::Column& column) {
      return column.name.compare(name_, Qt::CaseInsensitive) == 0;
    });
    index_ = static_cast<int>(found - attributes.columns.begin());
  }

  QString text(engine::FeatureId id) const {
    return attributes_.values.at(id).value(index_).toString().trimmed();
  }

  std::optional<double> metres(engine::FeatureId id, bool mayBeZero) const {
    if (text(id).isEmpty()) return {};
    bool readable = false;
    const double value = text(id).toDouble(&readable);
    if (readable && std::isfinite(value) && (value > 0 || (value == 0 && mayBeZero))) return value;
    throw QgsProcessingException(
        QObject::tr("STATIONS: %1 is “%3” for feature %2. Give it in metres, or make it NULL.")
            .arg(name_, QString::number(id), text(id)));
  }

 private:
  const exports::Attributes& attributes_;
  QString name_;
  int index_ = 0;
};

/// The range or the setback of each station.
class Size {
 public:
  Size(const exports::Attributes& attributes, const char* field, std::optional<double> given,
       double standard, bool mayBeZero)
      : field_(attributes, field), given_(given), usual_(standard), mayBeZero_(mayBeZero) {
    std::map<double, int> counts;
    for (const auto& [id, values] : attributes.values) {
      if (const auto own = field_.metres(id, mayBeZero_)) ++counts[*own];
    }
    const auto countOf = [](const auto& entry) { return entry.second; };
    if (!counts.empty()) usual_ = std::ranges::max_element(counts, {}, countOf)->first;
  }

  double of(engine::FeatureId id, bool overrule) {
    const std::optional<double> own = field_.metres(id, mayBeZero_);
    if (!own && !given_) ++assumed_;
    if (!own || !given_) return own.value_or(given_.value_or(usual_));
    if (overrule && std::abs(*own - *given_) > 1e-6) ++overruled_;
    return overrule ? *given_ : *own;
  }

  void report(const char* field, const char* parameter, QStringList& warnings) const {
    if (overruled_ > 0) {
      warnings << QObject::tr(
                      "STATIONS: stations whose %1 differs from %2 were judged by %2: %3. "
                      "Leave %2 empty to judge each by its own.")
                      .arg(field, parameter, QString::number(overruled_));
    }
    if (assumed_ > 0) {
      warnings << QObject::tr(
                      "STATIONS: stations with no %1 were judged by %4 m: %3. Give %2 to "
                      "choose another value.")
                      .arg(field, parameter, QString::number(assumed_), QString::number(usual_));
    }
  }

 private:
  Field field_;
  std::optional<double> given_;
  double usual_;
  bool mayBeZero_;
  int overruled_ = 0;
  int assumed_ = 0;
};

int highestNumber(std::span<const engine::StationRecord> stations) {
  return stations.empty() ? 0 : std::ranges::max(stations, {}, &engine::StationRecord::number).number;
}

/// A station that was added or copied by hand has no number of its own.
void numberTheRest(std::span<engine::StationRecord> stations) {
  constexpr int kHighestKept = 1'000'000'000;
  std::set<int> taken;
  for (engine::StationRecord& station : stations) {
    const bool usable = station.number > 0 && station.number <= kHighestKept;
    if (!usable || !taken.insert(station.number).second) station.number = 0;
  }
  int highest = highestNumber(stations);
  for (engine::StationRecord& station : stations) {
    if (station.number == 0) station.number = ++highest;
  }
}

}  // namespace

std::vector<engine::StationRecord> recordsOf(std::span<const engine::Spot> spots,
                                           const exports::Attributes& attributes,
                                           const Sizing& sizing, QStringList& warnings) {
  const Field number(attributes, "station");
  const Field name(attributes, "name");
  const Field status(attributes, "status");
  const Field type(attributes, "type");
  const StationType standard = sizing.types.front();
  Size range(attributes, "range_m", sizing.range, standard.range, false);
  Size setback(attributes, "setback_m", sizing.setback, standard.setback, true);

  std::vector<engine::StationRecord> stations;
  for (const auto& [id, position] : spots) {
    engine::StationRecord station{
        .number = number.text(id).toInt(),
        .name = name.text(id).toStdString(),
        .type = type.text(id).toStdString(),
        .existing = status.text(id).compare("existing", Qt::CaseInsensitive) == 0,
        .position = position,
        .source = id};
    const auto named = std::ranges::find(sizing.typeNames, station.type);
    if (named != sizing.typeNames.end()) {
      station.range = sizing.types[named - sizing.typeNames.begin()].range;
      station.setback = sizing.types[named - sizing.typeNames.begin()].setback;
    } else {
      station.range = range.of(id, sizing.overrule && !station.existing);
      station.setback = setback.of(id, sizing.overrule);
    }
    stations.push_back(std::move(station));
  }
  numberTheRest(stations);
  range.report("range_m", "RANGE", warnings);
  setback.report("setback_m", "SETBACK", warnings);
  return stations;
}

void nameExisting(std::span<engine::StationRecord> stations, const exports::Attributes& existing) {
  const Field name(existing, "name");
  for (engine::StationRecord& station : stations) {
    if (station.existing && station.source) station.name = name.text(*station.source).toStdString();
  }
}

void appendExisting(std::vector<engine::StationRecord>& stations,
                    std::vector<engine::StationRecord> existing) {
  constexpr double kSamePlace = 0.01;
  std::vector<Point> listed;
  for (const engine::StationRecord& station : stations) {
    if (station.existing) listed.push_back(station.position);
  }
  int highest = highestNumber(stations);
  for (engine::StationRecord& station : existing) {
    const auto isHere = [&](Point other) {
      return std::abs(other.x - station.position.x) < kSamePlace &&
             std::abs(other.y - station.position.y) < kSamePlace;
    };
    if (std::ranges::any_of(listed, isHere)) continue;
    station.number = ++highest;
    stations.push_back(std::move(station));
  }
}

bool hasOtherRange(const exports::Attributes& attributes, double range) {
  const Field own(attributes, "range_m");
  return std::ranges::any_of(attributes.values, [&](const auto& row) {
    const QString text = own.text(row.first);
    return !text.isEmpty() && std::abs(text.toDouble() - range) > 1e-6;
  });
}

void forgetClearances(std::span<engine::StationRecord> stations, std::optional<double> knownWithin) {
  for (engine::StationRecord& station : stations) {
    if (knownWithin && station.clearance > knownWithin) station.clearance.reset();
  }
}

}  // namespace stationlayout::processing
