#include "engine/jobs/station_records.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "engine/audit/auditor.h"
#include "engine/geometry/box_index.h"
#include "engine/input/heights.h"
#include "engine/input/numbers.h"
#include "engine/input/package_reader.h"
#include "engine/input/service_keys.h"
#include "engine/jobs/capacities.h"

namespace stationlayout::engine {
namespace {

/// The range or the setback of each station. Without a value of its own or a given one, a station
/// is like most others.
class Size {
 public:
  Size(const StationRows& read, std::optional<double> StationRow::* own,
       std::optional<double> given, double standard)
      : own_(own), given_(given), usual_(mostCommon(read.rows, own).value_or(standard)) {}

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

constexpr int kUnnumbered = -1;

/// Its name, its status, and whatever teams and users have entered.
StationRecord identityOf(const StationRow& row, const StationRows& read, Ledger& ledger) {
  using enum Column::Type;
  StationRecord station{.number = row.number,
                        .name = row.name,
                        .type = row.type,
                        .existing = row.stands(),
                        .position = row.position,
                        .source = row.feature};
  const auto keep = [&](const Column& column, const Value& value) {
    mergeColumn(ledger.columns, column);
    station.fields[column.name] = value;
  };
  for (const char* known : {"new", "existing", "surveyed", "built", "problem"}) {
    if (row.hasStatus(known)) station.status = known;
  }
  if (station.status.empty() && !row.status.empty()) keep({"src_status"}, row.status);
  if (!row.notes.empty()) keep({"notes"}, row.notes);
  if (!row.surveyed.empty()) keep({"surveyed", date}, row.surveyed);
  for (std::size_t i = 0; i < row.otherValues.size(); ++i) {
    Column column = read.otherColumns[i];
    if (lowerCase(column.name) == "surveyed") column.name = "src_" + column.name;
    keep(column, row.otherValues[i]);
  }
  return station;
}

/// The heights and the blocked ranges that a layer gives its stations.
class OwnMounts {
 public:
  OwnMounts(const StationRows& read, const Rules& rules) : columns_(read.otherColumns) {
    if (!rules.sight) return;
    heights_ = columnsOf("height_m");
    blockedRanges_ = columnsOf("blocked_m");
    for (const std::size_t column : blockedRanges_) {
      for (const StationRow& row : read.rows) numbers_.note(row.otherValues[column]);
    }
    // In a layout, such a field is only an attribute of the candidates.
    const auto misfit = std::ranges::find_if(columns_, namesMountInOtherUnit, &Column::name);
    if (misfit != columns_.end() && !findColumn(columns_, "blocked_m"))
      throw Refusal(tr("The stations' field “%1” is not in metres. Convert it.", misfit->name));
  }

  /// `usual` stands in for what the row lacks, and for what is overruled.
  Mount of(const StationRow& row, double range, Mount usual, Overruled overruled) const {
    const auto distanceOf = [&](const Value& cell) { return numbers_.read(cell).number; };
    usual.blockedRange = std::min(usual.blockedRange, range);
    if (!overruled.height) usual.height = firstIn(row, heights_, heightOf).value_or(usual.height);
    if (!overruled.blockedRange)
      usual.blockedRange = firstIn(row, blockedRanges_, distanceOf).value_or(usual.blockedRange);
    return usual;
  }

 private:
  /// The field that a layout has comes first, and then those that people name it.
  std::vector<std::size_t> columnsOf(const std::string& ours) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (headingOf(columns_[i].name) != headingOf(ours)) continue;
      found.insert(lowerCase(columns_[i].name) == ours ? found.begin() : found.end(), i);
    }
    return found;
  }

  std::optional<double> firstIn(const StationRow& row, std::span<const std::size_t> columns,
                                const auto& lengthOf) const {
    for (const std::size_t column : columns) {
      const Value& cell = row.otherValues[column];
      if (isBlank(cell)) continue;
      const std::optional<double> length = lengthOf(cell);
      if (length && std::isfinite(*length) && *length >= 0) return length;
      throw Refusal(
          tr("%1 is “%2” for the station with feature id %3. Give it in metres, like 1200 or 12.5, "
             "or make it NULL.",
             columns_[column].name, textOf(cell), row.feature));
    }
    return {};
  }

  std::span<const Column> columns_;
  std::vector<std::size_t> heights_;
  std::vector<std::size_t> blockedRanges_;
  NumberReader numbers_;
};

void setMount(StationRecord& station, const Mount& mount, const Rules& rules, Ledger& ledger) {
  if (!rules.sight) return;
  station.mount = mount;
  for (const auto& [name, length] :
       {std::pair("height_m", mount.height), {"blocked_m", mount.blockedRange}}) {
    mergeColumn(ledger.columns, {name, Column::Type::real});
    station.fields[name] = length;
  }
}

void takeMount(StationRecord& station, Mount mount, const Rules& rules, Ledger& ledger) {
  if (!rules.sight) return;
  requireSound(mount, station.range + kTolerance, rules,
               tr("The station with feature id %1", station.source.value_or(0)));
  mount.blockedRange = std::min(mount.blockedRange, station.range);
  setMount(station, mount, rules, ledger);
}

void takeAttributesOf(std::size_t candidate, const LoadedSite& loaded, StationRecord& station,
                      Ledger& ledger) {
  station.candidate = candidate;
  station.source = loaded.scene->candidateIds.at(candidate);
  const Attributes& candidates = loaded.candidates;
  for (std::size_t i = 0; i < candidates.columns.size(); ++i) {
    mergeColumn(ledger.columns, candidates.columns[i]);
    station.fields[candidates.columns[i].name] = candidates.values.at(*station.source).at(i);
  }
}

}  // namespace

Roster rosterOf(StationRows& read, const SiteRequest& request, const LoadedSite& loaded,
                Overruled overruled) {
  if (!read.badLength.empty()) throw Refusal(read.badLength);
  const Rules& rules = loaded.scene->rules;
  Size range(read, &StationRow::range, request.range, rules.types.front().range);
  Size setback(read, &StationRow::setback, request.setback, rules.types.front().setback);
  const OwnMounts mounts(read, rules);
  Roster roster;
  for (const StationRow& row : read.rows) {
    StationRecord station = identityOf(row, read, roster.ledger);
    const auto named = std::ranges::find(loaded.typeNames, row.type);
    const bool mayOverrule = !row.isRejected();
    const StationType type =
        named != loaded.typeNames.end() && !(station.wasThere() && row.range)
            ? rules.types[named - loaded.typeNames.begin()]
            : StationType{range.of(row, mayOverrule && overruled.range && !station.wasThere()),
                          setback.of(row, mayOverrule && overruled.setback)};
    station.range = type.range;
    station.setback = type.setback;
    const bool isTyped = named != loaded.typeNames.end();
    const Overruled ofMount = station.wasThere() ? Overruled()
                              : isTyped          ? Overruled{.height = true, .blockedRange = true}
                                                 : overruled;
    const Mount usual = rules.types[isTyped ? named - loaded.typeNames.begin() : 0].mount;
    takeMount(station, mounts.of(row, station.range, usual, ofMount), rules, roster.ledger);
    // Once a team has been there, the point is where the station goes.
    if (statusOf(station) == "new") station.tolerance = rules.tolerance;
    (row.isRejected() ? roster.ledger.rejected : roster.stations).push_back(std::move(station));
  }
  if (rules.hasRange) range.report("range_m", "RANGE", read.warnings);
  setback.report("setback_m", "SETBACK", read.warnings);
  return roster;
}

StationRows existingRowsOf(const LoadedSite& loaded) {
  std::vector<Spot> spots;
  for (const ExistingStation& station : loaded.scene->site.existing) {
    spots.push_back({loaded.scene->existingIds[spots.size()], station.position});
  }
  return readStations(spots, loaded.existing);
}

Roster existingOf(const StationRows& read, const SiteRequest& request, const LoadedSite& loaded,
                  Monitor& monitor) {
  const Scene& scene = *loaded.scene;
  const OwnMounts mounts(read, scene.rules);
  Roster roster;
  if (request.existing) roster.ledger.lastNumber = packageOf(*request.existing).lastNumber;
  for (std::size_t i = 0; i < read.rows.size(); ++i) {
    const StationRow& row = read.rows[i];
    StationRecord station = identityOf(row, read, roster.ledger);
    if (!row.hasOwnNumber) station.number = kUnnumbered;
    if (station.status == "new") station.status.clear();
    station.existing = true;
    station.range = scene.crs.groundRange(scene.site.existing[i].range);
    station.setback = scene.rules.types.front().setback;
    const Mount usual{request.stationHeight.value_or(Mount{}.height),
                      request.blockedRange.value_or(0)};
    takeMount(station, mounts.of(row, station.range, usual, {}), scene.rules, roster.ledger);
    (row.isRejected() ? roster.ledger.rejected : roster.stations).push_back(std::move(station));
  }
  Words warnings;
  takeCapacities(roster, loaded.existing, "EXISTING", request, loaded, false, warnings);
  for (const std::string& warning : warnings) monitor.warn(warning);
  return roster;
}

void findCandidates(Roster& roster, const Attributes& attributes, const LoadedSite& loaded) {
  const Scene& scene = *loaded.scene;
  if (!scene.site.serviceAreas) return;
  const std::vector<Point>& candidates = *scene.site.candidates;
  const BoxIndex index(candidates.size(),
                       [&](std::size_t i) { return Box::around(candidates[i], kOnCandidate); }, {});
  const auto keyIn = [&](const Attributes& layer, FeatureId id) {
    const std::optional<std::size_t> column = keyColumnOf(layer, loaded.serviceKey);
    return column ? serviceKeyOf(layer.values.at(id).at(*column)) : "";
  };
  for (StationRecord& station : roster.stations) {
    std::vector<std::size_t> under = index.meeting({station.position, station.position});
    if (under.size() > 1) {
      std::erase_if(under, [&](std::size_t i) {
        return keyIn(loaded.candidates, scene.candidateIds[i]) !=
               keyIn(attributes, *station.source);
      });
      if (under.empty()) {
        throw Refusal(
            tr("Station %1 stands on several CANDIDATES. Give it the key of one of them, in a "
               "field “%2”.",
               station.number, loaded.serviceKey));
      }
    }
    if (!under.empty()) station.candidate = under.front();
  }
}

void appendExisting(Roster& roster, const Roster& existing) {
  constexpr double kSamePlace = 0.01;
  Ledger& ledger = roster.ledger;
  ledger.lastNumber = std::max(ledger.lastNumber, existing.ledger.lastNumber);
  for (const Column& column : existing.ledger.columns) mergeColumn(ledger.columns, column);
  std::set<int> taken;
  for (const auto* list : {&roster.stations, &ledger.rejected}) {
    for (const StationRecord& station : *list) taken.insert(station.number);
  }
  const auto append = [&](std::vector<StationRecord>& list,
                          const std::vector<StationRecord>& more) {
    const std::size_t listed = list.size();
    for (const StationRecord& station : more) {
      const auto end = list.begin() + static_cast<std::ptrdiff_t>(listed);
      const auto same = std::find_if(list.begin(), end, [&](const StationRecord& other) {
        return statusOf(other) != "new" &&
               distance(other.position, station.position, Shape::square) < kSamePlace;
      });
      if (same != end) {
        same->existing = true;
      } else {
        list.push_back(station);
        if (taken.contains(station.number)) list.back().number = kUnnumbered;
      }
    }
  };
  append(roster.stations, existing.stations);
  append(ledger.rejected, existing.ledger.rejected);
}

void numberTheRest(Roster& roster) {
  int& last = roster.ledger.lastNumber;
  const auto lists = {&roster.stations, &roster.ledger.rejected};
  for (const auto* list : lists) {
    for (const StationRecord& station : *list) {
      if (station.change != Change::added)
        last = std::max({last, station.number, numberInName(station.name)});
    }
  }
  for (StationRecord& station : roster.stations) {
    if (station.change == Change::added) station.number = ++last;
  }
  for (auto* list : lists) {
    for (StationRecord& station : *list) {
      if (station.number == kUnnumbered) station.number = ++last;
    }
  }
}

double rejectRadiusOf(const StationRecord& refused) {
  const auto own = refused.fields.find("reject_m");
  const double radius = own == refused.fields.end() ? NAN : numberOf(own->second).value_or(NAN);
  return std::isfinite(radius) && radius >= 0 ? radius : kUsualRejectRadius;
}

void fitSiteTo(const Roster& roster, Scene& scene, double leastRadius) {
  Site& site = scene.site;
  site.existing.clear();
  scene.existingIds.clear();
  for (const StationRecord& station : roster.stations) {
    if (!station.existing) continue;
    site.existing.push_back({station.position, scene.crs.mapRange(station.range),
                             scene.crs.mapMount(station.mount), station.capacity});
    scene.existingIds.push_back(station.source.value_or(0));
  }
  site.closures.resize(scene.roadIds.size());
  for (const StationRecord& refused : roster.ledger.rejected) {
    const double radius = std::max(leastRadius, rejectRadiusOf(refused));
    if (radius > 0) site.closures.push_back({{{{refused.position}}}, scene.crs.mapSetback(radius)});
  }
}

void placeAt(const Station& placed, const LoadedSite& loaded, StationRecord& station,
             Ledger& ledger) {
  const Rules& rules = loaded.scene->rules;
  station.position = placed.position;
  station.range = rules.types.at(placed.type).range;
  station.setback = rules.types[placed.type].setback;
  station.capacity = rules.types[placed.type].capacity;
  station.tolerance = rules.tolerance;
  if (!loaded.typeNames.empty()) station.type = loaded.typeNames[placed.type];
  if (placed.candidate) takeAttributesOf(*placed.candidate, loaded, station, ledger);
  setMount(station, rules.types[placed.type].mount, rules, ledger);
}

void warnOfProblemStations(const Roster& roster, Monitor& monitor) {
  std::vector<std::int64_t> numbers;
  for (const StationRecord& station : roster.stations) {
    if (station.status == "problem") numbers.push_back(station.number);
  }
  if (!numbers.empty()) {
    monitor.warn(
        tr("Stations whose status is “problem” were counted: %1 (numbers %2). To replace "
           "them, use Replan.",
           numbers.size(), listOf(numbers)));
  }
  if (const std::size_t refused = roster.ledger.rejected.size(); refused > 0)
    monitor.inform(tr("Sites that a replan has rejected count for nothing: %1.", refused));
}

}  // namespace stationlayout::engine
