#include "engine/fieldwork/plan.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <utility>

#include "engine/audit/auditor.h"
#include "engine/fieldwork/route.h"
#include "engine/fieldwork/teams.h"

namespace stationlayout::engine {
namespace {

StationRecord recordOf(const Stop& stop) {
  return {.number = stop.number, .position = stop.position, .setback = stop.setback.value_or(0)};
}

std::vector<Stop> stopsOf(std::vector<StationRow> rows, const MetricCrs& crs) {
  std::vector<Stop> stops;
  for (const LonLat place : toLonLat(crs, positionsOf(rows))) {
    Stop& stop = stops.emplace_back(Stop{std::move(rows[stops.size()])});
    stop.place = place;
    if (stop.status.empty()) stop.status = "new";
    if (stop.isMovedByHand()) stop.clearance.reset();
  }
  return stops;
}

/// How many metres the stations lie from their stated places, if that is the same for all and is
/// more than a receiver's error.
std::optional<double> commonOffsetOf(const std::vector<Stop>& stops) {
  constexpr double kMetresInDegree = 111'200;
  constexpr double kLeastOffset = 2;
  const auto offsetOf = [](const Stop& stop) {
    const LonLat stated = stop.statedPlace.value_or(stop.place);
    const double narrowing = std::cos(stop.place.lat * std::numbers::pi / 180);
    return Point{(stop.place.lon - stated.lon) * narrowing * kMetresInDegree,
                 (stop.place.lat - stated.lat) * kMetresInDegree};
  };
  const Point first = offsetOf(stops.front());
  const auto isAlike = [&](const Stop& stop) {
    return distance(offsetOf(stop), first) < norm(first) / 20;
  };
  const bool isCommon =
      stops.size() > 2 && norm(first) > kLeastOffset && std::ranges::all_of(stops, isAlike);
  return isCommon ? std::optional(norm(first)) : std::nullopt;
}

/// Returns how many names were repeats. A GPS receiver keeps only one waypoint of a name.
int giveOutNames(std::vector<Stop>& stops) {
  const int highest = std::ranges::max_element(stops, {}, &Stop::number)->number;
  std::set<std::string> given;
  for (const Stop& stop : stops) given.insert(stop.name);
  std::set<std::string> taken;
  int repeats = 0;
  for (Stop& stop : stops) {
    const bool repeated = taken.contains(stop.name);
    if (repeated) ++repeats;
    if (repeated || stop.name.empty()) {
      if (stop.name.empty()) stop.name = defaultName(stop.number, highest);
      while (!given.insert(stop.name).second) stop.name += " (" + std::to_string(stop.number) + ')';
    }
    taken.insert(stop.name);
  }
  return repeats;
}

void fillInSetbacks(std::vector<Stop>& stops, std::optional<double> setback) {
  if (!setback) setback = std::ranges::max_element(stops, {}, &Stop::setback)->setback;
  for (Stop& stop : stops) {
    if (!stop.setback) stop.setback = setback;
  }
}

void measureClearances(std::vector<Stop>& stops, const Scene& scene, const Control& control) {
  // Without an area, the audit has no gaps to look for.
  auto buildingsOnly = std::make_shared<Scene>(scene);
  buildingsOnly->site.area.clear();
  std::vector<StationRecord> records(stops.size());
  std::ranges::transform(stops, records.begin(), recordOf);
  const Findings findings = Auditor(buildingsOnly, control).judge(std::move(records), {}, control);
  for (std::size_t i = 0; i < stops.size(); ++i)
    stops[i].clearance = findings.stations[i].clearance;
}

void attachSiting(std::vector<Stop>& stops, const std::map<int, std::vector<Polygon>>& siting,
                  const MetricCrs& crs, Words& warnings) {
  constexpr double kRounding = 0.001;
  std::vector<std::int64_t> outside;
  for (Stop& stop : stops) {
    const auto own = siting.find(stop.number);
    if (own == siting.end() || !stop.hasOwnNumber || stop.isRejected()) continue;
    stop.siting = own->second.front();
    const double depth = -signedDistance(stop.position, stop.siting);
    if (depth >= -kRounding) stop.room = crs.groundClearance(std::max(0.0, depth));
    if (stop.isOffItsSiting()) outside.push_back(stop.number);
  }
  if (outside.empty()) return;
  warnings.push_back(
      tr("Stations that stand outside their siting polygon: %1 (numbers %2). Their neighbours' "
         "polygons may no longer keep the area covered. Replan to get new ones.",
         outside.size(), listOf(outside)));
}

bool isTooNear(const Stop& stop) {
  return stop.clearance && *stop.clearance < stop.setback.value_or(0) - kTolerance;
}

void addWarnings(const std::vector<Stop>& stops, const FieldOptions& options, Words& warnings) {
  constexpr std::size_t kMostNamed = 5;
  const auto count = std::ranges::count_if(stops, isTooNear);
  Words tooNear;
  for (const Stop& stop : stops) {
    if (!isTooNear(stop) || tooNear.size() > kMostNamed) continue;
    tooNear.push_back(tooNear.size() < kMostNamed ? stop.name : "…");
  }
  if (count > 0) {
    warnings.push_back(
        tr("Stations nearer to a building than their setback: %1 (%2). Check the layout before the "
           "teams set out.",
           number(count), join(tooNear)));
  }
  if (!stops.front().setback) {
    warnings.push_back(
        tr("No hazard rings are drawn, as no station has a setback_m. Give SETBACK to draw them."));
  }
  if (std::cmp_greater(options.teams, stops.size())) {
    warnings.push_back(tr("There are more teams (%1) than stations (%2), so some teams get none.",
                          number(options.teams), number(stops.size())));
  }
}

std::vector<Team> formTeams(std::vector<Stop> stops, int count, const Control& control) {
  std::vector<Point> positions(stops.size());
  std::ranges::transform(stops, positions.begin(), &Stop::position);
  std::vector<Team> teams;
  for (const Group& group :
       splitIntoGroups(positions, std::min<int>(count, stops.size()), control)) {
    std::vector<Point> own(group.size());
    std::ranges::transform(group, own.begin(), [&](std::size_t i) { return positions[i]; });
    Team& team = teams.emplace_back();
    team.name = tr("Team %1", teams.size());
    for (const int i : visitingOrder(own, control)) {
      Stop& stop = team.stops.emplace_back(std::move(stops[group[i]]));
      stop.team = static_cast<int>(teams.size());
      stop.order = static_cast<int>(team.stops.size());
    }
  }
  return teams;
}

}  // namespace

double Team::routeLength() const {
  double length = 0;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    length += std::hypot(stops[i].position.x - stops[i - 1].position.x,
                         stops[i].position.y - stops[i - 1].position.y);
  }
  return length;
}

const Team& FieldPlan::teamOf(const Stop& stop) const {
  return teams.at(stop.team - teams.front().stops.front().team);
}

FieldPlan FieldPlan::forTeam(std::size_t index) const {
  FieldPlan own = *this;
  own.teams = {teams.at(index)};
  for (const Team& other : teams) {
    if (&other == &teams[index]) continue;
    for (const Stop& stop : other.stops) own.unvisited.emplace_back(stop).team = 0;
  }
  return own;
}

FieldPlan planVisits(std::shared_ptr<const Scene> scene, const Attributes& attributes,
                     const FieldOptions& options, const Control& control) {
  StationRows read = readStations(scene->stations, attributes, options.lastNumber);
  Words& warnings = read.warnings;
  // Unlike an audit, the teams can do without a length, so it is passed on as the user's own.
  if (!read.badLength.empty()) warnings.push_back(read.badLength);
  std::vector<Stop> stops = stopsOf(std::move(read.rows), scene->crs);
  if (const int repeats = giveOutNames(stops); repeats > 0) {
    warnings.push_back(
        tr("Stations that repeat another's name got their number added to it: %1.", repeats));
  }
  fillInSetbacks(stops, options.setback);
  if (!scene->site.footprints.empty()) measureClearances(stops, *scene, control);
  attachSiting(stops, options.siting, scene->crs, warnings);
  for (Stop& stop : stops) {
    if (options.seen.contains(stop.number) && !stop.isMovedByHand())
      stop.seen = options.seen.at(stop.number);
  }
  const auto needsVisit = [&](const Stop& stop) {
    return !options.onlyToVisit || !(stop.stands() || stop.isRejected());
  };
  const auto done = std::ranges::stable_partition(stops, needsVisit);
  std::vector<Stop> unvisited(done.begin(), done.end());
  stops.erase(done.begin(), done.end());
  if (stops.empty())
    throw Refusal(
        tr("No station needs a visit: each is built, existing or rejected. Leave ONLY_TO_VISIT out "
           "to export them."));
  addWarnings(stops, options, warnings);
  const std::optional<double> setback = std::ranges::min(stops, {}, &Stop::setback).setback;
  Words doubts = datumWarnings(scene->datumDoubts, setback.value_or(StationType{}.setback));
  if (const auto offset = commonOffsetOf(stops)) {
    doubts.push_back(
        tr("All stations lie about %1 from their own lon and lat, as if those were made with "
           "another datum transformation. Export with the one that the layout was planned with.",
           metres(std::round(*offset))));
  }
  warnings.insert(warnings.end(), doubts.begin(), doubts.end());
  return {.scene = std::move(scene),
          .teams = formTeams(std::move(stops), options.teams, control),
          .otherColumns = std::move(read.otherColumns),
          .warnings = std::move(warnings),
          .datumWarnings = std::move(doubts),
          .unvisited = std::move(unvisited)};
}

Polygon hazardZoneOf(const Stop& stop, const FieldPlan& plan) {
  return hazardOf(recordOf(stop), *plan.scene);
}

Words describe(const Stop& stop, const FieldPlan& plan) {
  const Team& team = plan.teamOf(stop);
  Words lines = {tr("Station %1. %2, stop %3 of %4", stop.number, team.name, number(stop.order),
                    number(team.stops.size())),
                 tr("Status: %1", stop.status)};
  if (!stop.type.empty()) lines.push_back(tr("Type: %1", stop.type));
  if (stop.range) lines.push_back(tr("Range: %1", metres(*stop.range)));
  if (stop.setback) lines.push_back(tr("Setback: %1", metres(*stop.setback)));
  if (stop.clearance) {
    const std::string clearance = metres(*stop.clearance);
    lines.push_back(isTooNear(stop) ? tr("Nearest building: %1, TOO NEAR", clearance)
                                    : tr("Nearest building: %1", clearance));
  }
  // Rounded down, so that a tape can be trusted.
  if (stop.room)
    lines.push_back(tr("Room to move: %1", metres(std::floor(*stop.room * 10 + 1e-3) / 10)));
  if (stop.isOffItsSiting()) lines.push_back(tr("OUTSIDE its siting polygon"));
  if (!plan.datumWarnings.empty()) lines.push_back(tr("The datum shift is in doubt."));
  return lines;
}

std::string describeNextStop(const Stop& stop, const FieldPlan& plan) {
  const Team& team = plan.teamOf(stop);
  if (std::cmp_equal(stop.order, team.stops.size())) return tr("This is the last stop.");
  const Stop& next = team.stops[stop.order];
  const Words directions = {tr("north"), tr("north-east"), tr("east"), tr("south-east"),
                            tr("south"), tr("south-west"), tr("west"), tr("north-west")};
  const double east = std::remainder(next.place.lon - stop.place.lon, 360) *
                      std::cos(stop.place.lat * std::numbers::pi / 180);
  const long eighths =
      std::lround(std::atan2(east, next.place.lat - stop.place.lat) * 4 / std::numbers::pi);
  const double distance =
      std::hypot(next.position.x - stop.position.x, next.position.y - stop.position.y);
  return tr("Next: station %1, %2 to the %3", next.number, metres(std::round(distance)),
            directions[static_cast<int>(eighths + 8) % 8]);
}

}  // namespace stationlayout::engine
