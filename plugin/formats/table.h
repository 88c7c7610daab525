// An output layer as plain data, for files and for Processing's sinks alike.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/base/attributes.h"

namespace stationlayout::formats {

enum class LayerKind {
  stations,
  violations,
  gaps,
  unreachable,
  hazard,
  coverage,
  area,
  keepOut,
  siting,
  unserved
};

/// The table's name in a package: "stations", "keep_out". Never translated.
std::string nameOf(LayerKind kind);
/// The layer's translated title in a project.
std::string titleOf(LayerKind kind);

struct Row {
  /// Empty: no geometry.
  std::vector<unsigned char> wkb;
  /// One for each column.
  engine::Values values;
};

struct Table {
  enum class Geometry { none, point, line, polygon, multiPolygon };

  Geometry geometry = Geometry::none;
  std::vector<engine::Column> columns;
  std::vector<Row> rows;
};

inline engine::Value textOrNull(std::string_view text) {
  return text.empty() ? engine::Value() : std::string(text);
}

inline void appendValues(engine::Values& values, const engine::Values& extra) {
  values.insert(values.end(), extra.begin(), extra.end());
}

/// Appends `extra`. A name that is taken in any letter case, or is `id`, `fid` or `geom`, gets the
/// prefix `src_`, and is cut to the 10 characters that a shapefile keeps.
void appendColumns(std::vector<engine::Column>& columns, std::span<const engine::Column> extra);

}  // namespace stationlayout::formats
