#include "stationlayout/error.h"

#include <array>
#include <iomanip>
#include <locale>
#include <sstream>

namespace stationlayout {
namespace {

using Kind = Error::Kind;

std::string inMetres(double length) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(6) << length << " m";
  return text.str();
}

std::string describe(Method method) {
  constexpr std::array kNames = {"The search", "The greedy method", "The checkerboard method",
                                 "The strips method"};
  return kNames.at(static_cast<std::size_t>(method));
}

std::string describe(Error::Option option) {
  constexpr std::array kNames = {"several station types", "a redundancy",   "a budget of stations",
                                 "a target share",        "an overlap cap", "demand",
                                 "existing stations",     "candidates",     "allowed ground",
                                 "lines of sight"};
  return kNames.at(static_cast<std::size_t>(option));
}

Error worded(const Error::Facts& facts, double wouldFit) {
  using enum Error::Cause;
  const std::string method = describe(facts.method);
  switch (facts.cause) {
    case gridTooLarge:
      return {Kind::tooManyCells,
              "The area has too many cells at this resolution. A resolution of " +
                  inMetres(wouldFit) + " would fit."};
    case rangeTooShort:
      return {Kind::tooManyStations,
              "The area would take too many stations at this range. A range of " +
                  inMetres(wouldFit) + " would fit."};
    case budgetWithTargetShare:
      return {Kind::unsupportedOption,
              "A budget of stations and a target share are different goals. Give only one."};
    case budgetWithSeveralTypes:
      return {Kind::unsupportedOption,
              "A budget counts stations, and several types weigh their cost. Give one type, or a "
              "target share."};
    case overlapCapBelowRedundancy:
      return {Kind::unsupportedOption,
              "The overlap cap is below the redundancy, so no point could meet both. Raise it."};
    case existingExceedOverlapCap:
      return {Kind::invalidInput, "The existing stations alone exceed the overlap cap. Raise it."};
    case noLayoutWithinOverlapCap:
      return {Kind::noLayoutFound,
              "The search found no cover within the overlap cap. One may still exist. Raise the "
              "cap or the effort."};
    case noLayoutWithSeparation:
      return {Kind::noLayoutFound,
              "The search found no layout whose stations stand far enough apart. One may still "
              "exist. Lower the separation or the redundancy."};
    case methodLacksOption:
      return {Kind::unsupportedOption, method + " cannot honour " + describe(facts.option.value()) +
                                           ". Leave that out, or use the search."};
    case methodNeedsRectangle:
      return {Kind::areaNotRectangle,
              method +
                  " needs an area that is one axis-parallel rectangle. Give one, or use the "
                  "search."};
    case methodFindsNoCover:
      return {Kind::noCoverExists, method +
                                       " must cover the whole area, and no squares of half side " +
                                       inMetres(facts.halfSide) +
                                       " on legal positions do. To cover what can be reached, use "
                                       "the search."};
    case keepOutTooThick:
      return {Kind::keepOutNotThin, method + " needs a thin keep-out, and this one runs for " +
                                        inMetres(facts.westToEast.length) +
                                        " from west to east and for " +
                                        inMetres(facts.southToNorth.length) +
                                        " from south to north. For any keep-out, use the search."};
    case keepOutHasTooManyCorners:
      return {Kind::tooManyCells, method + " cannot hold all the keep-out's corners. Choose a " +
                                      "resolution of " + inMetres(wouldFit) +
                                      ", or use the search."};
    case checkerboardTableTooLarge:
      return {Kind::tooManyCells, method +
                                      " cannot hold the table for one of its cells. Choose a "
                                      "coarser resolution, or use the search."};
    case toleranceTooLarge:
      return {Kind::invalidInput, "The tolerance leaves too little of the range. Give less than " +
                                      inMetres(wouldFit) + "."};
    case tooLargeForSight:
      return {Kind::tooManyCells, "The area is too large for lines of sight. A range of " +
                                      inMetres(wouldFit) + " would fit."};
    case toleranceWithOverlapCap:
      return {Kind::unsupportedOption,
              "An overlap cap cannot be kept under a tolerance. Give only one."};
    case other:
      break;
  }
  throw std::logic_error("An error without a cause needs a message.");
}

}  // namespace

Error::Error(const Facts& facts, std::optional<Point> where, std::optional<double> wouldFit)
    : Error(worded(facts, wouldFit.value_or(0))) {
  this->where = where;
  this->wouldFit = wouldFit;
  this->facts = facts;
}

}  // namespace stationlayout
