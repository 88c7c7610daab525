#include <cmath>

#include "model/demand_model.h"
#include "model/resolution.h"
#include "paper/methods.h"
#include "stationlayout/solve.h"

namespace stationlayout {
namespace {

using Cause = Error::Cause;

void require(bool holds, const char* message) {
  if (!holds) throw Error(Error::Kind::invalidInput, message);
}

bool isFinite(Point point) { return std::isfinite(point.x) && std::isfinite(point.y); }
bool isPositive(double value) { return std::isfinite(value) && value > 0; }
bool isNonNegative(double value) { return std::isfinite(value) && value >= 0; }

bool hasFiniteVertices(const Polygon& polygon) {
  return std::ranges::all_of(polygon.rings,
                             [](const Ring& ring) { return std::ranges::all_of(ring, isFinite); });
}

void validateNumbers(const Site& site) {
  require(!site.types.empty() && std::ssize(site.types) <= Limits::stationTypes,
          "Give from 1 to 16 station types.");
  for (const StationType& type : site.types) {
    require(isPositive(type.range), "The range must be a number above 0.");
    require(isNonNegative(type.setback), "The setback must be a number, 0 or more.");
    require(type.setback < type.range,
            "The setback is not below the range. Lower the setback or raise the range.");
    require(isPositive(type.cost), "The cost of a station type must be a number above 0.");
  }
  require(!site.resolution || isPositive(*site.resolution),
          "The resolution must be a number above 0.");
  require(site.redundancy >= 1 && site.redundancy <= Limits::redundancy,
          "The redundancy must be from 1 to 8.");
  require(site.redundancy == 1 ||
              (isPositive(site.separation) && site.separation < shortestRange(site)),
          "The separation must be above 0 and below the range.");
}

void validateTolerance(const Site& site, const Options& options) {
  require(isNonNegative(site.tolerance), "The tolerance must be a number, 0 or more.");
  if (site.tolerance == 0) return;
  double limit = site.redundancy > 1 ? (shortestRange(site) - site.separation) / 3 : kInfinity;
  for (const StationType& type : site.types)
    limit = std::min(limit, (type.range - type.setback) / 2);
  if (site.tolerance >= limit) throw Error({Cause::toleranceTooLarge}, {}, limit);
  if (options.maxOverlap) throw Error({Cause::toleranceWithOverlapCap});
}

void validateGeometry(const Site& site) {
  const char* const notFinite = "A coordinate is not a number. Repair the geometry.";
  require(std::ranges::all_of(site.area, hasFiniteVertices), notFinite);
  require(areaOf(site.area) > 0, "The area is empty. Give polygons that enclose some area.");
  require(std::ranges::all_of(site.noGo, hasFiniteVertices), notFinite);
  require(std::ranges::all_of(standingGroundOf(site), hasFiniteVertices), notFinite);
  for (const Closure& closure : site.closures) {
    require(hasFiniteVertices(closure.core), notFinite);
    require(isNonNegative(closure.radius), "A closure's radius must be a number, 0 or more.");
  }
  require(!site.candidates || std::ranges::all_of(*site.candidates, isFinite), notFinite);
  for (const Footprint& footprint : site.footprints) {
    require(hasFiniteVertices(footprint.outline), notFinite);
    require(isNonNegative(footprint.setback.value_or(0)),
            "A building's setback must be a number, 0 or more.");
  }
  for (const ExistingStation& station : site.existing) {
    require(isFinite(station.position), notFinite);
    require(isPositive(station.range), "An existing station's range must be a number above 0.");
  }
  for (const Demand& demand : site.demand) {
    require(hasFiniteVertices(demand.place), notFinite);
    require(isNonNegative(demand.weight), "The weight of demand must be a number, 0 or more.");
  }
  require(site.demand.empty() ||
              std::ranges::any_of(site.demand, [](const Demand& d) { return d.weight > 0; }),
          "All the demand weighs 0. Give some of it a weight above 0.");
}

void validateOptions(const Site& site, const Options& options) {
  require(!options.timeLimit || *options.timeLimit >= 0, "The time limit must be 0 or more.");
  require(options.maxStations.value_or(0) >= 0, "The budget of stations must be 0 or more.");
  require(options.targetShare.value_or(1) > 0 && options.targetShare.value_or(1) <= 1,
          "The target share must be above 0% and at most 100%.");
  require(options.maxOverlap.value_or(1) >= 1, "The overlap cap must be 1 or more.");

  if (options.maxStations && options.targetShare) throw Error({Cause::budgetWithTargetShare});
  if (options.maxStations && site.types.size() > 1) throw Error({Cause::budgetWithSeveralTypes});
  if (options.maxOverlap.value_or(site.redundancy) < site.redundancy) {
    throw Error({Cause::overlapCapBelowRedundancy});
  }
}

void validateSight(const Site& site, const Options& options) {
  const double receiver = site.sight->receiverHeight;
  require(isNonNegative(receiver), "The receiver's height must be a number, 0 or more.");
  const auto check = [&](const auto& station) {
    require(std::isfinite(station.mount.height) && station.mount.height >= receiver,
            "A station must be at least as high as the receiver.");
    require(
        isNonNegative(station.mount.blockedRange) && station.mount.blockedRange <= station.range,
        "A blocked range must be from 0 to the range.");
  };
  std::ranges::for_each(site.types, check);
  std::ranges::for_each(site.existing, check);
  for (const Footprint& footprint : site.footprints)
    require(isNonNegative(footprint.height.value_or(0)),
            "A building's height must be a number, 0 or more.");
  require(
      site.shape == Shape::circle && hazardShapeOf(site) == Shape::circle && !options.maxOverlap,
      "Lines of sight take neither squares nor an overlap cap.");
  if (options.method != Method::search && options.method != Method::greedy)
    throw Error({.cause = Cause::methodLacksOption,
                 .method = options.method,
                 .option = Error::Option::sight});
  const Box bounds = boundsOf(site.area);
  const double leastRange = std::sqrt(bounds.width() * bounds.height() / Limits::squaresInSight);
  if (shortestRange(site) < leastRange)
    throw Error({Cause::tooLargeForSight}, {}, roundNumber(leastRange, Rounding::up));
}

void requireSupport(bool holds, const char* message) {
  if (!holds) throw Error(Error::Kind::unsupportedOption, message);
}

bool isPlainSearch(const Site& site, const Options& options) {
  return site.redundancy == 1 && !site.sight && !options.maxOverlap &&
         options.method == Method::search;
}

void validateCapacity(const Site& site, const Options& options) {
  const auto check = [](const auto& station) {
    require(isPositive(station.capacity.value_or(1)), "A capacity must be a number above 0.");
  };
  std::ranges::for_each(site.types, check);
  std::ranges::for_each(site.existing, check);
  requireSupport(std::ranges::all_of(site.demand, isPoint),
                 "A capacity needs demand that is all points. Give a point for each polygon.");
  requireSupport(isPlainSearch(site, options),
                 "A capacity needs the search, and takes no redundancy, sight or overlap cap.");
  double most = 0;
  for (const StationType& type : site.types)
    most = std::max(most, type.capacity.value_or(kInfinity));
  const double needed = options.targetShare.value_or(0) * totalWeight(site) / most;
  if (needed > Limits::stations && !site.candidates)
    throw Error(Error::Kind::invalidInput,
                "The demand would take over 200,000 stations of this capacity. Raise the capacity, "
                "or give a budget.");
}

void validateServiceAreas(const Site& site, const Options& options) {
  require(site.candidates && site.candidates->size() == site.serviceAreas->size(),
          "Give one list of service areas for each candidate.");
  for (const std::vector<Polygon>& polygons : *site.serviceAreas) {
    require(std::ranges::all_of(polygons, hasFiniteVertices),
            "A coordinate is not a number. Repair the geometry.");
  }
  requireSupport(isPlainSearch(site, options) && site.types.size() == 1 && site.tolerance == 0 &&
                     site.existing.empty(),
                 "Service areas need the search and one type, and take no redundancy, sight, "
                 "tolerance, overlap cap or existing stations.");
}

void validateSize(const Site& site) {
  if (site.resolution && *site.resolution < finestResolution(site)) {
    throw Error({Cause::gridTooLarge}, {}, roundNumber(finestResolution(site), Rounding::up));
  }
  double range = shortestRange(site);
  if (!site.serviceAreas && stationsNeeded(site, range) > Limits::stations) {
    while (stationsNeeded(site, range) > Limits::stations) {
      range = roundNumber(1.1 * range, Rounding::up);
    }
    throw Error({Cause::rangeTooShort}, {}, range);
  }
}

}  // namespace

void validate(const Site& site, const Options& options) {
  validateNumbers(site);
  validateTolerance(site, options);
  validateGeometry(site);
  validateOptions(site, options);
  if (site.sight) validateSight(site, options);
  if (hasCapacity(site)) validateCapacity(site, options);
  if (site.serviceAreas) validateServiceAreas(site, options);
  validateSize(site);
  if (options.method != Method::search && !site.sight) paper::validateMethod(site, options);
}

}  // namespace stationlayout
