#include "engine/geometry/shapes.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numbers>

#include "engine/geometry/planar.h"

namespace stationlayout::engine {
namespace {

/// The polygon then misses the circle by 0.008% of its radius at most.
constexpr int kDiscSides = 256;

class WkbWriter {
 public:
  enum Type : std::uint32_t { point = 1, lineString = 2, polygon = 3, multiPolygon = 6 };

  explicit WkbWriter(Type type) {
    put<std::uint8_t>(std::endian::native == std::endian::little ? 1 : 0);
    put(type);
  }

  template <class T>
  void put(T value) {
    bytes.resize(bytes.size() + sizeof value);
    std::memcpy(&bytes[bytes.size() - sizeof value], &value, sizeof value);
  }

  void putLine(std::span<const Point> line) {
    put<std::uint32_t>(line.size());
    for (const Point vertex : line) put(vertex);
  }

  std::vector<unsigned char> bytes;
};

}  // namespace

Polygon zoneAround(Point centre, double radius, Shape shape) {
  if (radius <= 0) return {};
  if (shape == Shape::square) return {{Box::around(centre, radius).ring()}};
  Ring ring;
  for (int i = 0; i < kDiscSides; ++i) {
    ring.push_back(plus(centre, polar(radius, 2 * std::numbers::pi * i / kDiscSides)));
  }
  return {{ring}};
}

std::vector<unsigned char> toWkb(Point point) {
  WkbWriter writer(WkbWriter::point);
  writer.put(point);
  return std::move(writer.bytes);
}

std::vector<unsigned char> toWkb(const Polygon& polygon) {
  WkbWriter writer(WkbWriter::polygon);
  writer.put<std::uint32_t>(polygon.rings.size());
  for (Ring ring : polygon.rings) {
    while (!ring.empty() && (ring.size() < 4 || ring.back() != ring.front())) {
      ring.push_back(ring.front());
    }
    writer.putLine(ring);
  }
  return std::move(writer.bytes);
}

std::vector<unsigned char> toWkb(const std::vector<Polygon>& parts) {
  WkbWriter writer(WkbWriter::multiPolygon);
  writer.put<std::uint32_t>(parts.size());
  for (const Polygon& part : parts)
    std::ranges::copy(toWkb(part), std::back_inserter(writer.bytes));
  return std::move(writer.bytes);
}

std::vector<unsigned char> toWkb(std::span<const Point> line) {
  WkbWriter writer(WkbWriter::lineString);
  writer.putLine(line);
  return std::move(writer.bytes);
}

}  // namespace stationlayout::engine
