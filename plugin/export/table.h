// An output layer as plain data, for Processing sinks and GeoPackages alike.
#pragma once

#include <QString>
#include <QVariantList>
#include <map>
#include <optional>
#include <vector>

#include "engine/input/notice.h"

namespace stationlayout::exports {

enum class LayerKind { stations, violations, gaps, unreachable, hazard, coverage, area, keepOut };

/// The table's name in a package: "stations", "keep_out". Never translated.
QString nameOf(LayerKind kind);
/// The layer's translated title in a project.
QString titleOf(LayerKind kind);

struct Column {
  enum class Type { integer, longInteger, real, text, boolean, date, dateTime };

  QString name;
  Type type = Type::text;
};

struct Row {
  /// Empty: no geometry.
  std::vector<unsigned char> wkb;
  /// One for each column. An invalid `QVariant` is NULL.
  QVariantList values;
};

template <class T>
QVariant valueOrNull(const std::optional<T>& value) {
  return value ? QVariant(*value) : QVariant();
}

struct Table {
  enum class Geometry { none, point, line, polygon };

  Geometry geometry = Geometry::none;
  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// Attributes of the user's own features, to be carried over to the stations that stand for them.
struct Attributes {
  std::vector<Column> columns;
  std::map<engine::FeatureId, QVariantList> values;
};

/// Appends `extra`. A name that is taken in any letter case, or is `id`, `fid` or `geom`, gets the
/// prefix `src_`, and is cut to the 10 characters that a shapefile keeps.
void appendColumns(std::vector<Column>& columns, const std::vector<Column>& extra);

}  // namespace stationlayout::exports
