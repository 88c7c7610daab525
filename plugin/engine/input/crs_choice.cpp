#include "engine/input/crs_choice.h"

#include <geodesic.h>

#include <algorithm>
#include <cmath>

#include "engine/base/refusal.h"
#include "engine/base/text.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

constexpr double kTrue = 0.001;
constexpr double kCorrectable = 0.01;

/// The range of map metres to a ground metre.
struct Scale {
  double least = kInfinity;
  double most = 0;

  double error() const { return std::max(std::abs(least - 1), std::abs(most - 1)); }
};

/// Measures a CRS against the ellipsoid. PROJ's own factors will not do: they take Web Mercator's
/// sphere for the Earth.
class Gauge {
 public:
  explicit Gauge(const Transform& fromDegrees) : fromDegrees_(fromDegrees) {
    geod_init(&ellipsoid_, 6378137, 1 / 298.257223563);
  }

  /// Of two opposite quadrants, only one can cross a seam in a datum shift.
  Scale at(LonLat place) const {
    return std::ranges::min(inQuadrant(place, 0), inQuadrant(place, 180), {}, &Scale::error);
  }

  /// Whether the edge of the map runs between two places.
  bool isTornBetween(LonLat a, LonLat b) const {
    double ground = 0;
    geod_inverse(&ellipsoid_, a.lat, a.lon, b.lat, b.lon, &ground, nullptr, nullptr);
    return distance(map(a), map(b)) > 100 * (ground + 10);
  }

 private:
  Point map(LonLat place) const { return fromDegrees_({place.lon, place.lat}); }

  /// What becomes of one ground metre in a direction.
  Point step(LonLat from, double azimuth) const {
    LonLat to;
    geod_direct(&ellipsoid_, from.lat, from.lon, azimuth, 1, &to.lat, &to.lon, nullptr);
    return minus(map(to), map(from));
  }

  /// The half axes of the ellipse that a unit circle becomes.
  Scale inQuadrant(LonLat place, double azimuth) const {
    const Point a = step(place, azimuth);
    const Point b = step(place, azimuth + 90);
    if (!isFinite(a) || !isFinite(b)) return {};
    const double turning = std::hypot(a.x + b.y, a.y - b.x) / 2;
    const double mirroring = std::hypot(a.x - b.y, a.y + b.x) / 2;
    return {std::abs(turning - mirroring), turning + mirroring};
  }

  const Transform& fromDegrees_;
  geod_geodesic ellipsoid_{};
};

/// Its error is infinite if the CRS does not show the site in one piece.
Scale scaleOver(const Location& site, const Crs& crs) {
  const std::optional<Transform> fromDegrees = Transform::between(Crs::wgs84(), crs);
  if (!fromDegrees) return {};
  const Gauge gauge(*fromDegrees);
  Scale scale;
  for (const LonLat probe : site.probes) {
    const Scale here = gauge.at(probe);
    if (std::isinf(here.error()) || gauge.isTornBetween(site.centre, probe)) return {};
    scale = {std::min(scale.least, here.least), std::max(scale.most, here.most)};
  }
  return scale;
}

Point onMap(const Crs& crs, LonLat place) {
  const std::optional<Transform> fromDegrees = Transform::between(Crs::wgs84(), crs);
  return fromDegrees ? (*fromDegrees)({place.lon, place.lat}) : Point{kInfinity, kInfinity};
}

/// A code does not stand for a CRS that has a datum shift of its own.
bool isAsItsCodeSays(const Crs& crs, LonLat place) {
  if (!crs.holdsShift()) return true;
  const std::optional<Crs> coded = Crs::read(crs.code());
  return coded && distance(onMap(*coded, place), onMap(crs, place)) < 0.001;
}

MetricCrs measured(const Crs& crs, MetricCrs::Origin origin, const Location& site) {
  const Scale scale = scaleOver(site, crs);
  MetricCrs chosen{crs.wkt(), crs.code(), crs.name(), origin, scale.error()};
  chosen.centre = onMap(crs, site.centre);
  if (!isAsItsCodeSays(crs, site.centre)) chosen.code.clear();
  if (chosen.scaleError > kTrue) {
    chosen.leastScale = scale.least;
    chosen.mostScale = scale.most;
  }
  return chosen;
}

std::optional<Crs> utmZoneAt(LonLat place) {
  if (place.lat < -80 || place.lat > 84) return std::nullopt;
  const int zone = std::clamp(static_cast<int>((place.lon + 180) / 6) + 1, 1, 60);
  return Crs::read("EPSG:" + std::to_string((place.lat >= 0 ? 32600 : 32700) + zone));
}

MetricCrs bestCrs(const Location& site, const Crs& own, const std::string& layer) {
  if (own.isInMetres()) {
    MetricCrs chosen = measured(own, MetricCrs::Origin::layer, site);
    if (chosen.scaleError <= kTrue) return chosen;
  }
  if (const std::optional<Crs> utm = utmZoneAt(site.centre)) {
    MetricCrs chosen = measured(*utm, MetricCrs::Origin::utm, site);
    if (chosen.scaleError <= kTrue) return chosen;
  }
  MetricCrs chosen = measured(Crs::centredOn(site.centre), MetricCrs::Origin::local, site);
  if (chosen.scaleError <= kCorrectable) return chosen;
  throw Refusal(
      tr("%1 spans %2, too far to measure in one metric CRS. Check its CRS and look for stray "
         "features, or plan one district at a time with AREA.",
         layer, distanceText(site.span)));
}

}  // namespace

MetricCrs chooseMetricCrs(const Location& site, const Crs& own, const std::string& named,
                          const std::string& layer) {
  if (named.empty()) return bestCrs(site, own, layer);
  const std::optional<Crs> crs = Crs::read(named);
  if (!crs || !crs->isInMetres()) {
    throw Refusal(
        tr("METRIC_CRS (%1) is not a projected CRS in metres. Choose one that is, or leave it "
           "empty to have one chosen.",
           crs ? crs->label() : named));
  }
  MetricCrs chosen = measured(*crs, MetricCrs::Origin::named, site);
  if (chosen.scaleError <= kCorrectable) return chosen;
  const MetricCrs best = bestCrs(site, own, layer);
  const std::string& better = best.code.empty() ? best.name : best.code;
  throw Refusal(std::isfinite(chosen.scaleError)
                    ? tr("METRIC_CRS (%1) is untrue at the site: its lengths are off by %2%, and "
                         "at most 1% is accepted. Use %3, or leave it empty.",
                         crs->label(), fixed(100 * chosen.scaleError, 1), better)
                    : tr("METRIC_CRS (%1) does not reach the site. Use %2, or leave it empty.",
                         crs->label(), better));
}

}  // namespace stationlayout::engine
