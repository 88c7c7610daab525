#include "engine/audit/findings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/audit/town.h"
#include "engine/base/unicode.h"
#include "engine/geometry/shapes.h"

namespace stationlayout::engine {

std::string defaultName(int number, int highestNumber) {
  return fmt::format("S{:0{}}", number,
                     std::max<std::size_t>(3, std::to_string(highestNumber).size()));
}

int numberInName(const std::string& name) {
  static const Pattern form("^S([0-9]{3,9})$");
  const Words parts = form.find(name);
  return parts.empty() ? 0 : std::stoi(parts[1]);
}

bool isSafeAndComplete(const Findings& findings) {
  using enum Gap::Reason;
  const auto isBeyondReach = [](Gap::Reason reason) {
    return reason == unreachable || reason == fringe || reason == tooFewCanReach;
  };
  return std::ranges::all_of(findings.violations, &Violation::tolerated) &&
         (findings.figures.demandPercent
              ? std::ranges::all_of(findings.unserved, isBeyondReach, &Unserved::reason)
              : std::ranges::all_of(findings.gaps, isBeyondReach, &Gap::reason));
}

std::span<const Polygon> serviceAreaOf(const StationRecord& station, const Site& site) {
  if (!station.candidate) return {};
  const Point candidate = site.candidates->at(*station.candidate);
  if (distance(station.position, candidate, Shape::square) > kOnCandidate) return {};
  return site.serviceAreas->at(*station.candidate);
}

std::optional<double> rangeOf(const StationRecord& station, const Site& site) {
  return site.serviceAreas ? std::nullopt : std::optional(station.range);
}

std::optional<double> greatestLoadOf(const Findings& findings) {
  std::optional<double> greatest;
  for (const StationRecord& station : findings.stations)
    greatest = std::max(greatest, station.load);
  return greatest;
}

std::vector<Polygon> coverageOf(const StationRecord& station, const Scene& scene) {
  if (station.seen) return station.seen->polygons();
  if (scene.site.serviceAreas) {
    const std::span<const Polygon> area = serviceAreaOf(station, scene.site);
    return {area.begin(), area.end()};
  }
  return {zoneAround(station.position, scene.crs.mapRange(station.range), scene.site.shape)};
}

Polygon hazardOf(const StationRecord& station, const Scene& scene) {
  return zoneAround(station.position, scene.crs.mapSetback(station.setback),
                    hazardShapeOf(scene.site));
}

std::string groundFaultOf(const Violation& violation) {
  using enum Violation::Kind;
  const Violation::Kind kind = violation.kind;
  if (violation.distance > 0 && kind == outsideArea)
    return tr("%1 outside the area", metresUp(violation.distance));
  if (violation.distance > 0 && kind == notAllowed)
    return tr("%1 outside the allowed ground", metresUp(violation.distance));
  const std::string feature = violation.feature ? std::to_string(*violation.feature) : "";
  const std::string ground = kind == road          ? tr("the carriageway of road %1", feature)
                             : kind == outsideArea ? tr("the edge of the area")
                             : kind == notAllowed  ? tr("the edge of the allowed ground")
                             : kind == courtyard   ? tr("a courtyard")
                             : feature.empty()     ? tr("no-go ground")
                                                   : tr("no-go ground (feature %1)", feature);
  if (violation.distance > 0) return kind == courtyard ? tr("in %1", ground) : tr("on %1", ground);
  return tr("%1 too near %2 for its tolerance", metresUp(violation.shortfall), ground);
}

std::vector<ChangeNote> changesOf(const Findings& findings) {
  std::vector<ChangeNote> notes;
  if (!findings.ledger.isReplanned) return notes;
  for (const StationRecord& station : findings.stations) {
    if (station.change == Change::added) notes.push_back({&station, tr("added")});
    if (!station.movedFrom) continue;
    const std::string length = metresUp(distance(station.position, *station.movedFrom));
    notes.push_back({&station, station.status == "surveyed"
                                   ? tr("moved %1, and needs a new survey", length)
                                   : tr("moved %1", length)});
  }
  for (const StationRecord& station : findings.ledger.rejected) {
    if (station.change == Change::rejected) notes.push_back({&station, tr("rejected")});
  }
  std::ranges::sort(notes, {}, [](const ChangeNote& note) { return note.station->number; });
  return notes;
}

std::string_view nameOf(Gap::Reason reason) {
  switch (reason) {
    case Gap::Reason::unreachable:
      return "unreachable";
    case Gap::Reason::fringe:
      return "fringe";
    case Gap::Reason::tooFewStations:
      return "too few stations";
    case Gap::Reason::tooFewCanReach:
      return "too few can reach";
    case Gap::Reason::budget:
      return "budget";
    case Gap::Reason::outOfSight:
      return "out of sight";
    case Gap::Reason::overCapacity:
      return "over capacity";
    case Gap::Reason::uncovered:
      break;
  }
  return "uncovered";
}

std::string_view nameOf(Violation::Kind kind) {
  switch (kind) {
    case Violation::Kind::outsideArea:
      return "outside area";
    case Violation::Kind::noGo:
      return "no-go";
    case Violation::Kind::courtyard:
      return "courtyard";
    case Violation::Kind::separation:
      return "separation";
    case Violation::Kind::overlap:
      return "overlap";
    case Violation::Kind::road:
      return "road";
    case Violation::Kind::notAllowed:
      return "not allowed";
    case Violation::Kind::setback:
      break;
  }
  return "setback";
}

std::string_view nameOf(Change change) {
  constexpr std::array kNames = {"kept", "moved", "added", "rejected"};
  return kNames.at(static_cast<std::size_t>(change));
}

std::string_view statusOf(const StationRecord& station) {
  if (!station.status.empty()) return station.status;
  return station.existing ? "existing" : "new";
}

}  // namespace stationlayout::engine
