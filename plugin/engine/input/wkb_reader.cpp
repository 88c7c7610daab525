#include "engine/input/wkb_reader.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "engine/geometry/planar.h"
#include "engine/input/curves.h"

namespace stationlayout::engine {
namespace {

enum class Type : std::uint32_t {
  point = 1,
  lineString = 2,
  polygon = 3,
  multiPoint = 4,
  multiLineString = 5,
  multiPolygon = 6,
  collection = 7,
  circularString = 8,
  compoundCurve = 9,
  curvePolygon = 10,
  multiCurve = 11,
  multiSurface = 12,
  polyhedralSurface = 15,
  tin = 16,
  triangle = 17
};

struct Unreadable {};

class Reader {
 public:
  Reader(std::span<const unsigned char> wkb, bool growCurves, std::vector<Part>& parts)
      : rest_(wkb), growCurves_(growCurves), parts_(parts) {}

  bool damaged() const { return damaged_; }

  void readGeometry(int depth = 0) {
    constexpr int kDeepest = 32;
    if (depth > kDeepest) throw Unreadable();
    switch (const Type type = readHeader()) {
      case Type::point:
        // An empty point is written as NaN.
        if (const Point p = readVertex(); isFinite(p)) addPart({{{p}}}, Part::Kind::point);
        return;
      case Type::lineString:
      case Type::circularString:
      case Type::compoundCurve:
        return addPart({{cleaned(flattened(readCurve(type)))}}, Part::Kind::line);
      case Type::polygon:
      case Type::triangle:
      case Type::curvePolygon:
        return readPolygon(type);
      case Type::multiPoint:
      case Type::multiLineString:
      case Type::multiPolygon:
      case Type::collection:
      case Type::multiCurve:
      case Type::multiSurface:
      case Type::polyhedralSurface:
      case Type::tin:
        return readMembers(type, depth);
    }
    throw Unreadable();
  }

 private:
  template <class T>
  T read() {
    if (rest_.size() < sizeof(T)) throw Unreadable();
    std::array<unsigned char, sizeof(T)> bytes{};
    std::copy_n(rest_.begin(), sizeof(T), bytes.begin());
    rest_ = rest_.subspan(sizeof(T));
    if (swapped_) std::reverse(bytes.begin(), bytes.end());
    return std::bit_cast<T>(bytes);
  }

  /// A count of things that take at least `bytesEach`, so a wrong one allocates nothing.
  std::size_t readCount(std::size_t bytesEach) {
    const auto count = read<std::uint32_t>();
    if (count > rest_.size() / bytesEach) throw Unreadable();
    return count;
  }

  Type readHeader() {
    constexpr std::uint32_t kZ = 0x80000000, kM = 0x40000000, kSrid = 0x20000000;
    const auto order = read<std::uint8_t>();
    swapped_ = (order == 1) != (std::endian::native == std::endian::little);
    const auto code = read<std::uint32_t>();
    const std::uint32_t iso = code & ~(kZ | kM | kSrid);
    if (order > 1 || iso >= 4000) throw Unreadable();
    hasZ_ = (code & kZ) != 0 || iso / 1000 % 2 == 1;
    hasM_ = (code & kM) != 0 || iso >= 2000;
    if ((code & kSrid) != 0) read<std::uint32_t>();
    return static_cast<Type>(iso % 1000);
  }

  Point readVertex() {
    const Point vertex{read<double>(), read<double>()};
    if (hasZ_) {
      const auto z = read<double>();
      lowest_ = std::min(lowest_, z);
      highest_ = std::max(highest_, z);
    }
    if (hasM_) read<double>();
    return vertex;
  }

  std::vector<Point> readVertices() {
    std::vector<Point> vertices(readCount(sizeof(Point)));
    for (Point& vertex : vertices) vertex = readVertex();
    return vertices;
  }

  Stretch readStretch(Type type) {
    if (type != Type::lineString && type != Type::circularString) throw Unreadable();
    return {readVertices(), type == Type::circularString};
  }

  Curve readCurve(Type type) {
    if (type != Type::compoundCurve) return {readStretch(type)};
    Curve curve(readCount(kLeastMemberBytes));
    for (Stretch& stretch : curve) stretch = readStretch(readHeader());
    return curve;
  }

  Ring readCurvedRing(bool isHole) {
    const Curve curve = readCurve(readHeader());
    return growCurves_ ? flattenedOutwards(curve, isHole) : flattened(curve);
  }

  void readPolygon(Type type) {
    Polygon polygon;
    for (std::size_t i = 0, count = readCount(sizeof(std::uint32_t)); i < count; ++i) {
      Ring ring = cleaned(type == Type::curvePolygon ? readCurvedRing(i > 0) : readVertices());
      if (ring.empty()) continue;
      if (ring.back() != ring.front()) {
        damaged_ = true;
      } else if (ring.size() > 1) {
        ring.pop_back();
      }
      polygon.rings.push_back(std::move(ring));
    }
    addPart(std::move(polygon), Part::Kind::polygon);
  }

  void readMembers(Type type, int depth) {
    const std::size_t first = parts_.size();
    const std::size_t count = readCount(kLeastMemberBytes);
    for (std::size_t i = 0; i < count; ++i) readGeometry(depth + 1);
    // QGIS hands a MultiPatch over as a multi-polygon; only its heights tell. A roof within the
    // outline of another must not be taken for a courtyard.
    const bool solid = type == Type::tin || type == Type::polyhedralSurface ||
                       (count > 1 && (type == Type::collection || lowest_ < highest_));
    if (!solid) return;
    for (Part& part : std::span(parts_).subspan(first)) {
      if (part.kind == Part::Kind::polygon) part.kind = Part::Kind::face;
    }
  }

  std::vector<Point> cleaned(std::vector<Point> vertices) {
    if (std::erase_if(vertices, [](Point p) { return !isFinite(p); }) > 0) damaged_ = true;
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    return vertices;
  }

  void addPart(Polygon shape, Part::Kind kind) {
    if (shape.rings.empty() || shape.rings.front().empty()) return;
    parts_.push_back({std::move(shape), kind});
  }

  static constexpr std::size_t kLeastMemberBytes = 9;

  std::span<const unsigned char> rest_;
  bool growCurves_;
  std::vector<Part>& parts_;
  bool swapped_ = false;
  bool hasZ_ = false;
  bool hasM_ = false;
  bool damaged_ = false;
  double lowest_ = kInfinity;
  double highest_ = -kInfinity;
};

}  // namespace

Decoded readWkb(std::span<const unsigned char> wkb, bool growCurves, std::vector<Part>& parts) {
  const std::size_t before = parts.size();
  try {
    Reader reader(wkb, growCurves, parts);
    reader.readGeometry();
    return reader.damaged() ? Decoded::damaged : Decoded::whole;
  } catch (const Unreadable&) {
    parts.resize(before);
    return Decoded::unreadable;
  }
}

}  // namespace stationlayout::engine
