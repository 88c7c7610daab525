#include "stationlayout/least_range.h"

#include <utility>

#include "model/results.h"
#include "range/range_search.h"
#include "run/parallel.h"

namespace stationlayout {
namespace {

void requireSupport(const Site& site, const Options& options) {
  if (options.maxStations.value_or(0) < 1)
    throw Error(Error::Kind::invalidInput, "The least range needs a budget of 1 station or more.");
  if (site.types.size() != 1 || options.method != Method::search || options.targetShare ||
      options.maxOverlap || site.sight || site.serviceAreas || hasCapacity(site)) {
    throw Error(Error::Kind::unsupportedOption,
                "The least range needs the search and one type, and takes no target share, overlap "
                "cap, sight, capacity or service areas.");
  }
}

/// To six digits, and with room for the rounding of the stations' coordinates.
double roundedUp(double range) {
  const double perMetre = std::pow(10, std::max(0.0, 5 - std::floor(std::log10(range))));
  return std::ceil((range + 10 * kTolerance) * perMetre) / perMetre;
}

}  // namespace

LeastRange leastRange(const Site& site, const Options& options, const Control& control) {
  requireSupport(site, options);
  Site ranged = site;
  StationType& type = ranged.types.front();
  // A range that passes any check of its own, so that the other numbers can be trusted.
  type.range = std::numeric_limits<float>::max();
  validate(ranged, options);
  type.range = range::guessRange(ranged, *options.maxStations);
  if (!ranged.resolution) ranged.resolution = defaultResolution(ranged);

  Watch watch(control, options.timeLimit);
  LeastRange found;
  withThreads(control.threads, [&] {
    range::RangedLayout best = range::findLeastRange(ranged, options, watch);
    found.range = type.range = roundedUp(best.range);
    found.layout.stations = std::move(best.stations);
    sortFromNorth(found.layout.stations);
    finish(found.layout, PreparedSite(ranged, watch), watch);
  });
  return found;
}

}  // namespace stationlayout
