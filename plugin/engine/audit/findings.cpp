#include "engine/audit/findings.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/geometry/shapes.h"

namespace stationlayout::engine {

std::string defaultName(int number, int highestNumber) {
  return fmt::format("S{:0{}}", number,
                     std::max<std::size_t>(3, std::to_string(highestNumber).size()));
}

bool isSafeAndComplete(const Findings& findings) {
  return std::ranges::all_of(findings.violations, &Violation::tolerated) &&
         std::ranges::all_of(findings.gaps, [](const Gap& gap) {
           return isExcused(gap.reason) && gap.reason != Gap::Reason::budget;
         });
}

Polygon coverageOf(const StationRecord& station, const Scene& scene) {
  return zoneAround(station.position, scene.crs.mapRange(station.range), scene.site.shape);
}

Polygon hazardOf(const StationRecord& station, const Scene& scene) {
  return zoneAround(station.position, scene.crs.mapSetback(station.setback),
                    hazardShapeOf(scene.site));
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
    case Violation::Kind::setback:
      break;
  }
  return "setback";
}

std::string_view statusOf(const StationRecord& station) {
  return station.existing ? "existing" : "new";
}

}  // namespace stationlayout::engine
