// The rows of a table, from a text file or from a layer without geometry.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/input/files/table_columns.h"
#include "engine/input/source.h"

namespace stationlayout::engine {

struct TableRow {
  /// From 1, as a spreadsheet counts.
  std::uint32_t number = 0;
  Values cells;
  /// If it is a layer's feature.
  std::optional<FeatureId> id;
  /// It is neither UTF-8 nor UTF-16, or stands near a row that is not.
  bool isGuessed = false;
};

struct TableRows {
  /// Shows all rows, the heading and the empty ones too. It may be called again, on any thread.
  std::function<void(const std::function<void(TableRow&)>&)> forEach;
  /// Empty if the first rows show no positions.
  std::optional<TableColumns> columns;
  /// The first row that has several cells, for messages.
  Words firstTitles;
};

/// Finds the delimiter with which the positions show.
TableRows rowsOfText(const std::string& path);

/// `table` must outlive the result. Its columns' names are the first row, unless GDAL made them up.
TableRows rowsOfLayer(const Source& table);

}  // namespace stationlayout::engine
