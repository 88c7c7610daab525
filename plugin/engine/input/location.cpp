#include "engine/input/location.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

constexpr double kEarthRadius = 6371000;
constexpr double kDegree = std::numbers::pi / 180;

using Vector = std::array<double, 3>;

Vector unitVector(Point place) {
  const Point inEquator = polar(std::cos(place.y * kDegree), place.x * kDegree);
  return {inEquator.x, inEquator.y, std::sin(place.y * kDegree)};
}

/// A chart of the globe on which distances and directions from its centre are true.
class Chart {
 public:
  explicit Chart(const Vector& direction) {
    const LonLat centre = placeOf(direction);
    up_ = unitVector({centre.lon, centre.lat});
    east_ = unitVector({centre.lon + 90, 0});
    north_ = unitVector({centre.lon, centre.lat + 90});
  }

  Point plot(Point place) const {
    const Vector v = unitVector(place);
    const Point offset{along(v, east_), along(v, north_)};
    const double sine = norm(offset);
    const double metres = kEarthRadius * std::atan2(sine, along(v, up_));
    return sine == 0 ? Point{metres, 0} : Point{offset.x * metres / sine, offset.y * metres / sine};
  }

  LonLat placeAt(Point p) const {
    const double angle = norm(p) / kEarthRadius;
    const Point offset = polar(std::sin(angle), std::atan2(p.y, p.x));
    Vector v{};
    for (std::size_t i = 0; i < v.size(); ++i) {
      v[i] = std::cos(angle) * up_[i] + offset.x * east_[i] + offset.y * north_[i];
    }
    return placeOf(v);
  }

 private:
  static double along(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
  static LonLat placeOf(const Vector& v) {
    return {std::atan2(v[1], v[0]) / kDegree, std::atan2(v[2], std::hypot(v[0], v[1])) / kDegree};
  }

  Vector up_{};
  Vector east_{};
  Vector north_{};
};

/// Unlike a mean, it is not drawn towards a stray.
Vector medianDirection(const std::vector<Point>& places) {
  std::vector<Vector> sample;
  const std::size_t stride = places.size() / 1000 + 1;
  for (std::size_t i = 0; i < places.size(); i += stride) sample.push_back(unitVector(places[i]));
  Vector median{};
  const auto middle = sample.begin() + std::ssize(sample) / 2;
  for (std::size_t axis = 0; axis < median.size(); ++axis) {
    std::ranges::nth_element(sample, middle, {}, [&](const Vector& v) { return v[axis]; });
    median[axis] = (*middle)[axis];
  }
  return median;
}

/// The radius that holds all points but the strays, which are at most a tenth, or two of a few.
double coreRadius(const std::vector<Point>& points) {
  std::vector<double> radii(points.size());
  std::ranges::transform(points, radii.begin(), [](Point p) { return norm(p); });
  const std::ptrdiff_t count = std::ssize(radii);
  const std::ptrdiff_t mostStrays =
      std::max(count / 10, std::min<std::ptrdiff_t>(2, (count - 1) / 2));
  const auto lastSure = radii.end() - 1 - mostStrays;
  std::ranges::nth_element(radii, lastSure);
  std::sort(lastSure, radii.end());
  const auto edge = std::adjacent_find(lastSure, radii.end(), [](double inner, double outer) {
    return outer > strayRadiusOf(inner);
  });
  return edge == radii.end() ? radii.back() : *edge;
}

}  // namespace

Location locate(std::vector<Point> places, bool skipStrays, const Tasks& tasks) {
  std::erase_if(places, [](Point place) { return !isFinite(place); });
  const Chart chart(medianDirection(places));
  tasks.forEach(places.size(), 4096, [&](std::size_t i) { places[i] = chart.plot(places[i]); });
  const double radius = skipStrays ? coreRadius(places) : kInfinity;

  Box box;
  double nearestStray = kInfinity;
  for (const Point p : places) {
    if (norm(p) <= radius) {
      box.add(p);
    } else {
      nearestStray = std::min(nearestStray, norm(p) - radius);
    }
  }
  Location location{.centre = chart.placeAt(box.centre()),
                    .span = norm(box.size()),
                    .strayRadius = strayRadiusOf(radius)};
  if (nearestStray < kInfinity) location.nearestStray = nearestStray;
  constexpr int kSteps = 8;
  for (int row = 0; row <= kSteps; ++row) {
    for (int column = 0; column <= kSteps; ++column) {
      const Point offset{box.size().x * column / kSteps, box.size().y * row / kSteps};
      location.probes.push_back(chart.placeAt(plus(box.low, offset)));
    }
  }
  return location;
}

}  // namespace stationlayout::engine
