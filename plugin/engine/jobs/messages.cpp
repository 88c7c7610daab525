#include "engine/jobs/messages.h"

#include <array>
#include <cmath>
#include <new>
#include <system_error>

#include "engine/audit/auditor.h"
#include "engine/base/refusal.h"
#include "engine/base/text.h"

namespace stationlayout::engine {
namespace {

std::string parameterOf(Role role) {
  constexpr std::array kNames = {"BUILDINGS",  "AREA",   "NO_GO",    "EXISTING",
                                 "CANDIDATES", "DEMAND", "STATIONS", "LINES"};
  return role == Role::area ? tr("AREA or EXTENT") : kNames.at(static_cast<std::size_t>(role));
}

std::string distanceInWords(double metres) {
  return metres < 2000 ? metresUp(metres) : tr("%1 km", fixed(metres / 1000, 0));
}

std::string howToAssignCrs(const BadInput::Facts& facts) {
  if (facts.layer == Role::area) {
    return tr(
        "Assign the true CRS to the layer with “Assign projection”, or write it after an extent: "
        "“xmin,xmax,ymin,ymax [EPSG:32635]”.");
  }
  return tr(
      "Assign the CRS that the coordinates are really in, with “Assign projection” in the toolbox "
      "or with “ogr2ogr -a_srs EPSG:code”.");
}

std::string explainCrs(const BadInput& bad) {
  using enum BadInput::Kind;
  const BadInput::Facts& facts = bad.facts;
  const std::string layer = parameterOf(facts.layer);
  const std::string& crs = facts.crs;
  const std::string at = plain(facts.x) + ", " + plain(facts.y);
  std::string cause;
  if (bad.kind == missingCrs) {
    cause = tr("%1 has no CRS, so its distances are unknown.", layer);
  } else if (bad.kind == notDegrees) {
    cause = tr("%1 is said to be in degrees (%2), but the coordinates %3 cannot be degrees.", layer,
               crs, at);
  } else if (bad.kind == looksLikeDegrees) {
    cause =
        tr("%1 is said to be in the projected CRS %2, but the coordinates %3 look like degrees.",
           layer, crs, at);
  } else if (bad.kind == outsideCrs) {
    cause = tr("%1 is said to be in the CRS %2, but the coordinates %3 cannot be in it.", layer,
               crs, at);
  } else {
    cause = tr("%1 is in the CRS %2, which cannot be converted to the metric CRS.", layer, crs);
  }
  return cause + ' ' + howToAssignCrs(facts);
}

std::string explainWrongGeometry(const BadInput::Facts& facts) {
  const std::string layer = parameterOf(facts.layer);
  switch (facts.layer) {
    case Role::buildings:
    case Role::area:
    case Role::noGo:
      return tr(
          "%1 needs polygons, but feature %2 has another geometry type. Choose a polygon layer, or "
          "buffer this one first.",
          layer, facts.feature);
    case Role::lines:
      return tr("%1 needs lines, but feature %2 has another geometry type. Choose a line layer.",
                layer, facts.feature);
    case Role::demand:
      return tr(
          "%1 needs points or polygons, but feature %2 has another geometry type. Choose another "
          "layer, or buffer this one first.",
          layer, facts.feature);
    default:
      return tr(
          "%1 needs points, but feature %2 has another geometry type. Choose a point layer, or "
          "take the centroids of this one.",
          layer, facts.feature);
  }
}

std::string explainBadValue(const BadInput::Facts& facts) {
  if (facts.layer == Role::buildings) {
    return tr(
        "SETBACK_EXPRESSION gives %2 for feature %1. A setback is 0 or more metres, or NULL for "
        "the usual one.",
        facts.feature, facts.value);
  }
  if (facts.layer == Role::existing) {
    return tr(
        "EXISTING_RANGE is %2 for feature %1. A range is above 0 metres, or NULL for the usual "
        "one.",
        facts.feature, facts.value);
  }
  return tr("DEMAND_WEIGHT is %2 for feature %1. A weight is 0 or more.", facts.feature,
            facts.value);
}

std::string explain(const BadInput& bad) {
  using enum BadInput::Kind;
  const BadInput::Facts& facts = bad.facts;
  const std::string layer = parameterOf(facts.layer);
  const std::string& crs = facts.crs;
  const std::string& better = facts.betterCrs;
  switch (bad.kind) {
    case missingCrs:
    case notDegrees:
    case looksLikeDegrees:
    case outsideCrs:
    case noTransformation:
      return explainCrs(bad);
    case crsNotMetric:
      return tr(
          "METRIC_CRS (%1) is not a projected CRS in metres. Choose one that is, or leave it empty "
          "to have one chosen.",
          crs);
    case crsUntrue:
      if (!std::isfinite(facts.value)) {
        return tr("METRIC_CRS (%1) does not reach the site. Use %2, or leave it empty.", crs,
                  better);
      }
      return tr(
          "METRIC_CRS (%1) is untrue at the site: its lengths are off by %2%, and at most 1% is "
          "accepted. Use %3, or leave it empty.",
          crs, fixed(facts.value, 1), better);
    case siteTooLarge:
      return tr(
          "%1 spans %2, too far to measure in one metric CRS. Check its CRS and look for stray "
          "features, or plan one district at a time with AREA.",
          layer, distanceInWords(facts.value));
    case unreadableGeometry:
      return tr("%1: the geometry of feature %2 cannot be read. Redraw or delete it.", layer,
                facts.feature);
    case wrongGeometry:
      return explainWrongGeometry(facts);
    case badValue:
      return explainBadValue(facts);
    case emptyArea:
      if (facts.layer == Role::stations || facts.layer == Role::lines) {
        return tr("%1 is empty. Check the layer and its filter.", layer);
      }
      return tr(
          "The area is empty: %1 encloses no ground. Give an AREA with polygons, or an EXTENT with "
          "a width and a height, and check any filter.",
          layer);
    case emptyDemand:
      return tr(
          "DEMAND has no features, or all of them weigh 0. Check the layer, its filter and "
          "DEMAND_WEIGHT.");
  }
  return bad.what();
}

std::string outOfMemory() {
  return tr(
      "There is not enough memory for this run. Give a coarser RESOLUTION or a smaller area, or "
      "ask for fewer outputs.");
}

}  // namespace

std::string explain(const Warning& warning) {
  using enum Warning::Kind;
  const std::string layer = parameterOf(warning.layer);
  const auto count = warning.features.size();
  const std::string features = listOf(warning.features);
  switch (warning.kind) {
    case repaired:
      return warning.layer == Role::buildings
                 ? tr("%1: invalid footprints were repaired, and keep their setback: %2 (feature "
                      "ids %3).",
                      layer, count, features)
                 : tr("%1: invalid features were repaired: %2 (feature ids %3).", layer, count,
                      features);
    case noGeometry:
      return tr("%1: features with no geometry were skipped: %2 (feature ids %3).", layer, count,
                features);
    case strayFootprints:
      return tr(
          "%1: stray footprints lie %4 or more from all others, and are left out of the area: %2 "
          "(feature ids %3). Give AREA or EXTENT to choose the area yourself.",
          layer, count, features, distanceInWords(warning.value));
    case farFromArea:
      return tr(
          "%1: every feature lies far from the area, about %2 or more. Check that it is the right "
          "layer, and that both have the right CRS.",
          layer, distanceInWords(warning.value));
    case scaleCorrected:
      return tr(
          "METRIC_CRS is off by up to %1% at the site. Range and setback are corrected to the safe "
          "side.",
          fixed(warning.value, 2));
  }
  return {};
}

std::string explain(const Violation& violation) {
  using enum Violation::Kind;
  const auto station = violation.station;
  const std::string place = placeText(violation.place);
  const auto feature = violation.feature.value_or(0);
  const std::string shortfall = metresUp(violation.shortfall);
  switch (violation.kind) {
    case setback:
      return tr("Station %1 at %2 is %3 too near building %4, whose setback is %5 m.", station,
                place, shortfall, feature, plain(violation.required));
    case outsideArea:
      return tr("Station %1 at %2 is %3 outside the area.", station, place, shortfall);
    case noGo:
      return tr("Station %1 at %2 is on no-go ground (feature %3).", station, place, feature);
    case courtyard:
      return tr("Station %1 at %2 is in a courtyard.", station, place);
    case separation:
      return tr("Station %1 at %2 is %3 too near station %4.", station, place, shortfall,
                violation.otherStation.value_or(0));
    case overlap:
      return tr("More stations than MAX_OVERLAP reach %2. Station %1 is one of them.", station,
                place);
  }
  return {};
}

void refuseBreach(const Findings& findings) {
  const auto breach = breachOfContract(findings);
  if (!breach) return;
  const auto* gap = std::get_if<Gap>(&*breach);
  throw Refusal(
      tr("The layout failed its own audit, so nothing was written. %1 This is a fault of Station "
         "Layout: please report it. Another SEED or RESOLUTION may avoid it.",
         gap ? tr("%1 at %2 is left uncovered.", areaText(gap->area), placeText(gap->place))
             : explain(std::get<Violation>(*breach))));
}

std::string explainCurrentException() {
  try {
    throw;
  } catch (const Cancelled&) {
    return tr("The run was cancelled. No output was changed.");
  } catch (const BadInput& bad) {
    return explain(bad);
  } catch (const std::bad_alloc&) {
    return outOfMemory();
  } catch (const std::system_error& error) {
    // That is how a thread fails to get its stack.
    const bool isMemory = error.code() == std::errc::resource_unavailable_try_again;
    return isMemory ? outOfMemory() : error.what();
  } catch (const std::runtime_error& error) {
    return error.what();
  } catch (const std::exception& error) {
    return tr("Station Layout failed (%1). This is a fault of its own: please report it.",
              error.what());
  } catch (...) {
    return tr("Station Layout failed for an unknown reason. Please report it.");
  }
}

}  // namespace stationlayout::engine
