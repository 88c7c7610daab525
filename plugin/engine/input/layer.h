// One input layer, decoded from WKB feature by feature. No WKB is kept.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/attributes.h"
#include "engine/base/refusal.h"
#include "engine/base/text.h"
#include "engine/geometry/planar.h"

namespace stationlayout::engine {

/// What an input layer is for.
enum class Role {
  buildings,
  area,
  noGo,
  existing,
  candidates,
  demand,
  stations,
  lines,
  roads,
  allowed,
  siting,
  serviceAreas
};

/// One polygon, line or point of a feature, flat and with straight edges.
struct Part {
  enum class Kind : std::uint8_t {
    point,
    line,
    polygon,
    /// A closed line, which stands for the ground inside it.
    outline,
    /// A face of a TIN or a polyhedral surface. Seen from above, faces overlap and walls collapse.
    face
  };

  /// A point or a line is one ring, which is not closed for it.
  Polygon shape;
  Kind kind = Kind::polygon;

  bool isGround() const { return kind != Kind::point && kind != Kind::line; }
};

/// Whether a line ends where it began or, as hands draw them, nearly there.
bool isClosed(const Ring& line);

struct Feature {
  FeatureId id = 0;
  std::optional<double> value;
  /// Its parts are `Layer::parts` from the previous feature's `partsEnd` up to this one.
  std::uint32_t partsEnd = 0;
  /// Counted from 1: its place in the layer or, in a table, the row that a spreadsheet shows.
  std::uint32_t row = 0;
  /// A ring was not closed, or vertices without a place on the map have been left out.
  bool damaged = false;
  /// Of a building.
  std::optional<double> height;
};

struct Layer {
  /// `crs` is anything that PROJ reads, best WKT2; empty if the layer has none. Coordinates are
  /// easting or longitude first, whatever the CRS says.
  Layer(Role role, std::string crs);

  /// Takes WKB of any type; an empty span is a NULL geometry. `value` is a
  /// building's own setback, an existing station's range, a demand's weight or a road's width.
  /// Throws `Refusal`.
  void add(FeatureId id, std::span<const unsigned char> wkb, std::optional<double> value = {},
           std::uint32_t row = 0);
  /// Throws `Refusal` if the value does not suit the role.
  void setValue(Feature& feature, double value) const;
  /// Takes the last feature out again if it lies outside the box.
  void dropLastUnlessIn(const Box& window);

  void addRectangle(Point lowerLeft, Point upperRight);

  std::span<Part> partsOf(std::size_t feature) {
    const std::size_t begin = feature == 0 ? 0 : features[feature - 1].partsEnd;
    return std::span(parts).subspan(begin, features[feature].partsEnd - begin);
  }

  /// The parameter that gives it, for messages.
  std::string name() const;
  /// "feature 3" or, in a table, "row 5".
  std::string nameOf(const Feature& feature) const;
  /// "row 4 (feature 3)" or, in a table, "row 5".
  std::string rowOf(const Feature& feature) const;
  /// `found` is the kind of part that the feature has.
  Refusal wrongGeometry(const Feature& feature, Part::Kind found) const;
  /// For the layer that should give the area, and does not.
  Refusal enclosesNoGround() const;

  Role role;
  std::string crs;
  bool isTable = false;
  std::vector<Feature> features;
  std::vector<Part> parts;
  /// Their ids or, in a table, their rows.
  std::vector<FeatureId> withoutGeometry;
};

}  // namespace stationlayout::engine
