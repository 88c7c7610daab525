#include "engine/jobs/station_records.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace stationlayout::engine {
namespace {

/// The range or the setback of each station. Without a value of its own or a given one, a station
/// is like most others.
class Size {
 public:
  Size(const StationRows& read, std::optional<double> StationRow::* own,
       std::optional<double> given, double standard)
      : own_(own), given_(given), usual_(standard) {
    std::map<double, int> counts;
    for (const StationRow& row : read.rows) {
      if (row.*own) ++counts[*(row.*own)];
    }
    const auto countOf = [](const auto& entry) { return entry.second; };
    if (!counts.empty()) usual_ = std::ranges::max_element(counts, {}, countOf)->first;
  }

  double of(const StationRow& row, bool overrule) {
    const std::optional<double> own = row.*own_;
    if (!own && !given_) ++assumed_;
    if (!own || !given_) return own.value_or(given_.value_or(usual_));
    if (overrule && std::abs(*own - *given_) > 1e-6) ++overruled_;
    return overrule ? *given_ : *own;
  }

  void report(const char* field, const char* parameter, Words& warnings) const {
    if (overruled_ > 0) {
      warnings.push_back(
          tr("STATIONS: stations whose %1 differs from %2 were judged by %2: %3. Leave %2 empty to "
             "judge each by its own.",
             field, parameter, overruled_));
    }
    if (assumed_ > 0) {
      warnings.push_back(tr(
          "STATIONS: stations with no %1 were judged by %4 m: %3. Give %2 to choose another value.",
          field, parameter, assumed_, usual_));
    }
  }

 private:
  std::optional<double> StationRow::* own_;
  std::optional<double> given_;
  double usual_;
  int overruled_ = 0;
  int assumed_ = 0;
};

}  // namespace

std::vector<StationRecord> recordsOf(StationRows& read, const SiteRequest& request,
                                     const LoadedSite& loaded, GivenSizes given) {
  if (!read.badLength.empty()) throw Refusal(read.badLength);
  const std::vector<StationType>& types = loaded.scene->rules.types;
  Size range(read, &StationRow::range, request.range, types.front().range);
  Size setback(read, &StationRow::setback, request.setback, types.front().setback);
  const bool overrule = given == GivenSizes::overrule;

  std::vector<StationRecord> stations;
  for (const StationRow& row : read.rows) {
    const bool existing = lowerCase(row.status) == "existing";
    const auto named = std::ranges::find(loaded.typeNames, row.type);
    const StationType type =
        named != loaded.typeNames.end()
            ? types[named - loaded.typeNames.begin()]
            : StationType{range.of(row, overrule && !existing), setback.of(row, overrule)};
    stations.push_back({row.number, row.name, row.type, existing, row.position, type.range,
                        type.setback, row.feature});
  }
  range.report("range_m", "RANGE", read.warnings);
  setback.report("setback_m", "SETBACK", read.warnings);
  return stations;
}

StationRows existingOf(const LoadedSite& loaded) {
  std::vector<Spot> spots;
  for (const ExistingStation& station : loaded.scene->site.existing) {
    spots.push_back({loaded.scene->existingIds[spots.size()], station.position});
  }
  return readStations(spots, loaded.existing);
}

void appendExisting(std::vector<StationRecord>& stations, std::span<const StationRow> rows,
                    const LoadedSite& loaded) {
  constexpr double kSamePlace = 0.01;
  std::vector<Point> listed;
  int highest = 0;
  for (const StationRecord& station : stations) {
    if (station.existing) listed.push_back(station.position);
    highest = std::max(highest, station.number);
  }
  const Scene& scene = *loaded.scene;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto isHere = [&](Point other) {
      return distance(other, rows[i].position, Shape::square) < kSamePlace;
    };
    if (std::ranges::any_of(listed, isHere)) continue;
    stations.push_back({.number = ++highest,
                        .name = rows[i].name,
                        .existing = true,
                        .position = rows[i].position,
                        .range = scene.crs.groundRange(scene.site.existing[i].range),
                        .setback = scene.rules.types.front().setback,
                        .source = rows[i].feature});
  }
}

}  // namespace stationlayout::engine
