// The solver's refusals in the words of the algorithms' parameters.
#include <array>

#include "engine/base/text.h"
#include "engine/jobs/messages.h"

namespace stationlayout::engine {
namespace {

std::string parameterOf(Method method) {
  constexpr std::array kNames = {"METHOD=search", "METHOD=greedy", "METHOD=checkerboard",
                                 "METHOD=strips"};
  return kNames.at(static_cast<std::size_t>(method));
}

std::string parameterOf(Error::Option option) {
  constexpr std::array kNames = {"STATION_TYPES", "REDUNDANCY",   "MAX_STATIONS", "TARGET_PERCENT",
                                 "MAX_OVERLAP",   "DEMAND",       "EXISTING",     "CANDIDATES",
                                 "ALLOWED",       "LINE_OF_SIGHT"};
  return kNames.at(static_cast<std::size_t>(option));
}

/// Empty, or a sentence with a space before it.
std::string aboutCircles(const Error::Facts& facts) {
  if (!facts.inscribed) return {};
  return ' ' + tr("For circles it counts only on the inscribed square, which reaches %1 each way.",
                  metres(facts.halfSide));
}

std::string explainNoCover(const Error::Facts& facts) {
  return tr(
      "%1 must cover the whole area, and no cover exists%2: no %3 reaches some of the ground.%4 "
      "METHOD=search handles this: it covers all that can be reached, and reports the rest.",
      parameterOf(facts.method), facts.inscribed ? tr(" by its squares") : std::string(),
      facts.onCandidates ? tr("usable candidate") : tr("permitted position"), aboutCircles(facts));
}

std::string explainThickKeepOut(const Error::Facts& facts) {
  const auto border = [](const Error::Stretch& stretch) {
    return stretch.atBorder ? tr(" (at the border)") : std::string();
  };
  return tr(
      "The keep-out is not thin enough for METHOD=strips: it runs for %1 from west to east%2 and "
      "for %3 from south to north%4. In one of these directions it may nowhere exceed %5, or %6 "
      "where it meets the border, nor cross the whole area.%7 METHOD=search handles any keep-out.",
      metres(facts.westToEast.length), border(facts.westToEast), metres(facts.southToNorth.length),
      border(facts.southToNorth), metres(2 * facts.halfSide), metres(facts.halfSide),
      aboutCircles(facts));
}

std::string explainCause(const Error& error, const MetricCrs& crs) {
  using enum Error::Cause;
  const Error::Facts& facts = error.facts;
  const std::string method = parameterOf(facts.method);
  switch (facts.cause) {
    case other:
      break;
    case gridTooLarge:
      return tr(
          "The grid is too large: the area has too many cells at this RESOLUTION. A resolution of "
          "%1 m would fit.",
          plain(*error.wouldFit));
    case rangeTooShort:
      return tr(
          "The area would take more than %1 stations, which is the limit. A RANGE of %2 would fit, "
          "or a smaller area.",
          plain(Limits::stations), metresUp(crs.groundRange(*error.wouldFit)));
    case budgetWithTargetShare:
      return tr("MAX_STATIONS and TARGET_PERCENT set different goals. Give only one of them.");
    case budgetWithSeveralTypes:
      return tr(
          "MAX_STATIONS counts stations, and STATION_TYPES weighs their cost. Give one type, or "
          "use TARGET_PERCENT.");
    case overlapCapBelowRedundancy:
      return tr("MAX_OVERLAP is below REDUNDANCY, so no point could meet both. Raise MAX_OVERLAP.");
    case existingExceedOverlapCap:
      return tr("The existing stations alone overlap more than MAX_OVERLAP allows. Raise it.");
    case noLayoutWithinOverlapCap:
      return tr(
          "The search found no cover within MAX_OVERLAP. One may still exist. Raise MAX_OVERLAP or "
          "EFFORT.");
    case noLayoutWithSeparation:
      return tr(
          "The search found no layout whose stations stand far enough apart. One may still exist. "
          "Lower SEPARATION or REDUNDANCY.");
    case methodLacksOption:
      return tr(
          "%1 cannot honour %2. Leave that option out, or choose METHOD=search, which handles it.",
          method, parameterOf(*facts.option));
    case methodNeedsRectangle:
      return tr(
          "%1 needs an area that is one rectangle, with its sides along the axes of the metric "
          "CRS, and this area is not. Give an EXTENT in that CRS, or choose METHOD=search, which "
          "handles any area.",
          method);
    case methodFindsNoCover:
      return explainNoCover(facts);
    case keepOutTooThick:
      return explainThickKeepOut(facts);
    case keepOutHasTooManyCorners:
      return tr(
          "The keep-out has too many corners for %1. Choose a RESOLUTION of %2, or METHOD=search, "
          "which handles it.",
          method, metres(*error.wouldFit));
    case toleranceTooLarge:
      return tr("TOLERANCE leaves too little of the range beside the setback. Give less than %1.",
                metres(std::floor(10 * crs.groundClearance(*error.wouldFit)) / 10));
    case tooLargeForSight:
      return tr(
          "The area is too large for LINE_OF_SIGHT: its bounding box may hold at most %1 squares "
          "of the range. A RANGE of %2 would fit, or plan one district at a time.",
          plain(Limits::squaresInSight), metresUp(crs.groundRange(*error.wouldFit)));
    case toleranceWithOverlapCap:
      return tr(
          "MAX_OVERLAP cannot be kept while stations may move by a TOLERANCE. Give only one of "
          "them.");
    case checkerboardTableTooLarge:
      return tr(
          "METHOD=checkerboard cannot hold the table for one of its cells: the keep-out there has "
          "too many steps. Choose a coarser RESOLUTION, or METHOD=search, which handles it.");
  }
  return error.what();
}

}  // namespace

std::string explain(const Error& error, const MetricCrs& crs) {
  if (!error.where) return explainCause(error, crs);
  const LonLat place = toLonLat(crs, {&*error.where, 1}).front();
  return explainCause(error, crs) + ' ' + tr("The place is %1.", placeText(place));
}

}  // namespace stationlayout::engine
