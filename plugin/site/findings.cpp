#include "site/findings.h"

namespace stationlayout::site {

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

}  // namespace stationlayout::site
