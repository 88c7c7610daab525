#include "model/resolution.h"

#include <array>

#include "model/site_model.h"
#include "stationlayout/solve.h"

namespace stationlayout {

double roundNumber(double value, Rounding rounding) {
  constexpr std::array kSteps = {1.0, 2.0, 5.0, 10.0};
  const double exponent = std::floor(std::log10(value));
  const auto scaled = [&](double step) {
    return exponent >= 0 ? step * std::pow(10, exponent) : step / std::pow(10, -exponent);
  };
  double below = scaled(1);
  for (const double step : kSteps) {
    if (rounding == Rounding::up && scaled(step) >= value) return scaled(step);
    if (scaled(step) <= value) below = scaled(step);
  }
  return below;
}

double finestResolution(const Site& site) {
  const Box bounds = boundsOf(site.area);
  return std::max(std::sqrt(areaOf(site.area) / Limits::cells),
                  std::max(bounds.width(), bounds.height()) / Limits::cellsAcross);
}

double stationsNeeded(const Site& site, double range) {
  const double share = coverageOf(site.shape)->traits().unitAreaInLattice;
  return site.redundancy *
         (areaOf(site.area) / (share * range * range) + perimeterOf(site.area) / (8 * range));
}

double defaultResolution(const Site& site) {
  const double width = 2 * areaOf(site.area) / perimeterOf(site.area);
  double wanted = std::min(shortestRange(site) / 100, width / 8);
  // With a range of kilometres, it is still the streets that decide where a station can stand.
  if (!site.footprints.empty()) {
    constexpr double kStreetCell = 2;
    constexpr double kAffordableCells = 2e8;
    wanted =
        std::min(wanted, std::max(kStreetCell, std::sqrt(areaOf(site.area) / kAffordableCells)));
  }
  return std::max(roundNumber(wanted, Rounding::down),
                  roundNumber(finestResolution(site), Rounding::up));
}

}  // namespace stationlayout
