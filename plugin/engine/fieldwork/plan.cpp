#include "engine/fieldwork/plan.h"

#include <QObject>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "engine/fieldwork/route.h"
#include "engine/fieldwork/stops.h"
#include "engine/fieldwork/teams.h"
#include "export/text.h"
#include "engine/audit/auditor.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::engine {
namespace {

engine::StationRecord recordOf(const Stop& stop) {
  return {.number = stop.number, .position = stop.position, .setback = stop.setback.value_or(0)};
}

void fillInSetbacks(std::vector<Stop>& stops, std::optional<double> setback) {
  if (!setback) setback = std::ranges::max_element(stops, {}, &Stop::setback)->setback;
  for (Stop& stop : stops) {
    if (!stop.setback) stop.setback = setback;
  }
}

void measureClearances(std::vector<Stop>& stops, const engine::Scene& scene, const Control& control) {
  // Without an area, the audit has no gaps to look for.
  auto buildingsOnly = std::make_shared<engine::Scene>(scene);
  buildingsOnly->site.area.clear();
  std::vector<engine::StationRecord> records(stops.size());
  std::ranges::transform(stops, records.begin(), recordOf);
  const engine::Findings findings =
      engine::Auditor(buildingsOnly, control).judge(std::move(records), {}, control);
  for (std::size_t i = 0; i < stops.size(); ++i)
    stops[i].clearance = findings.stations[i].clearance;
}

bool isTooNear(const Stop& stop) {
  return stop.clearance && *stop.clearance < stop.setback.value_or(0) - engine::kTolerance;
}

QStringList warningsAbout(const std::vector<Stop>& stops, const FieldOptions& options) {
  constexpr int kMostNamed = 5;
  QStringList warnings;
  QStringList tooNear;
  for (const Stop& stop : stops) {
    if (isTooNear(stop)) tooNear.append(stop.name);
  }
  if (!tooNear.isEmpty()) {
    warnings.append(
        QObject::tr("Stations nearer to a building than their setback: %1 (%2). Check the "
                    "layout before the teams set out.")
            .arg(number(tooNear.size()), tooNear.mid(0, kMostNamed).join(", ") +
                                             (tooNear.size() > kMostNamed ? ", …" : "")));
  }
  if (!stops.front().setback) {
    warnings.append(QObject::tr(
        "No hazard rings are drawn, as no station has a setback_m. Give SETBACK to draw them."));
  }
  if (std::cmp_greater(options.teams, stops.size())) {
    warnings.append(
        QObject::tr("There are more teams (%1) than stations (%2), so some teams get none.")
            .arg(number(options.teams), number(stops.size())));
  }
  return warnings;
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
    team.name = QObject::tr("Team %1").arg(teams.size());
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

FieldPlan planVisits(std::shared_ptr<const engine::Scene> scene, const Attributes& attributes,
                     const FieldOptions& options, const Control& control) {
  ReadStops read = readStops(*scene, attributes);
  fillInSetbacks(read.stops, options.setback);
  if (!scene->site.footprints.empty()) measureClearances(read.stops, *scene, control);
  const QStringList warnings = read.warnings + warningsAbout(read.stops, options);
  return {std::move(scene), formTeams(std::move(read.stops), options.teams, control),
          std::move(read.otherColumns), warnings};
}

Polygon hazardZoneOf(const Stop& stop, const FieldPlan& plan) {
  return engine::hazardOf(recordOf(stop), *plan.scene);
}

QStringList describe(const Stop& stop, const FieldPlan& plan) {
  const Team& team = plan.teams[stop.team - 1];
  QStringList lines = {QObject::tr("Station %1. %2, stop %3 of %4")
                           .arg(QString::number(stop.number), team.name, number(stop.order),
                                number(team.stops.size())),
                       QObject::tr("Status: %1").arg(stop.status)};
  if (!stop.type.isEmpty()) lines.append(QObject::tr("Type: %1").arg(stop.type));
  if (stop.range) lines.append(QObject::tr("Range: %1").arg(metres(*stop.range)));
  if (stop.setback) lines.append(QObject::tr("Setback: %1").arg(metres(*stop.setback)));
  if (stop.clearance) {
    lines.append((isTooNear(stop) ? QObject::tr("Nearest building: %1, TOO NEAR")
                                  : QObject::tr("Nearest building: %1"))
                     .arg(metres(*stop.clearance)));
  }
  return lines;
}

QString describeNextStop(const Stop& stop, const FieldPlan& plan) {
  const Team& team = plan.teams[stop.team - 1];
  if (std::cmp_equal(stop.order, team.stops.size())) return QObject::tr("This is the last stop.");
  const Stop& next = team.stops[stop.order];
  const QStringList directions = {QObject::tr("north"), QObject::tr("north-east"),
                                  QObject::tr("east"),  QObject::tr("south-east"),
                                  QObject::tr("south"), QObject::tr("south-west"),
                                  QObject::tr("west"),  QObject::tr("north-west")};
  const double east = std::remainder(next.place.lon - stop.place.lon, 360) *
                      std::cos(stop.place.lat * std::numbers::pi / 180);
  const long eighths =
      std::lround(std::atan2(east, next.place.lat - stop.place.lat) * 4 / std::numbers::pi);
  const double distance =
      std::hypot(next.position.x - stop.position.x, next.position.y - stop.position.y);
  return QObject::tr("Next: station %1, %2 to the %3")
      .arg(QString::number(next.number), metres(std::round(distance)),
           directions[static_cast<int>(eighths + 8) % 8]);
}

}  // namespace stationlayout::engine
