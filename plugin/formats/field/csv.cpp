#include <algorithm>
#include <optional>
#include <span>

#include "engine/base/tasks.h"
#include "formats/field/formats.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

using engine::Column;

std::string textCell(const std::string& text) {
  const std::string cell = engine::printable(text);
  return cell.empty() ? cell : inQuotes(defused(cell), '"');
}

/// How numbers are written, and what parts the cells.
struct Dialect {
  bool decimalComma = false;

  std::string number(std::string text) const {
    if (decimalComma) std::ranges::replace(text, '.', ',');
    return text;
  }
  std::string rounded(std::optional<double> length) const {
    return length ? number(engine::fixed(*length, 3)) : std::string();
  }
  std::string exact(std::optional<double> length) const {
    return length ? number(exactLength(*length)) : std::string();
  }
  /// Only numbers, truth values and dates go without quotes.
  std::string other(const engine::Value& value, Column::Type type) const {
    const bool isDate = type == Column::Type::date || type == Column::Type::dateTime;
    const std::string cell = engine::textOf(value);
    if (!std::holds_alternative<std::string>(value)) return number(cell);
    return isDate ? cell : textCell(cell);
  }
  std::string line(const Words& cells) const {
    return engine::join(cells, decimalComma ? ";" : ",") + "\r\n";
  }
};

}  // namespace

void writeCsv(StagedFile& file, const engine::FieldPlan& plan, bool decimalComma,
              const Control& control) {
  const Dialect dialect{decimalComma};
  std::vector<Column> columns = {{"station"},  {"name"},      {"team"},     {"order"},
                                 {"latitude"}, {"longitude"}, {"easting"},  {"northing"},
                                 {"crs"},      {"clearance"}, {"range_m"},  {"setback_m"},
                                 {"type"},     {"status"},    {"surveyed"}, {"notes"}};
  Words header;
  for (const Column& column : columns) header.push_back(column.name);
  appendColumns(columns, plan.otherColumns);
  for (const Column& column : std::span(columns).subspan(header.size()))
    header.push_back(textCell(column.name));

  const engine::MetricCrs& crs = plan.scene->crs;
  const std::string crsCell = textCell(crs.code.empty() ? crs.name : crs.code);
  // Without the byte order mark, Excel reads the file in a legacy code page.
  std::string content = "\xEF\xBB\xBF" + dialect.line(header);
  for (const engine::Team& team : plan.teams) {
    for (const engine::Stop& stop : team.stops) {
      engine::throwIfCancelled(control);
      Words cells = {std::to_string(stop.number),
                     textCell(stop.name),
                     std::to_string(stop.team),
                     std::to_string(stop.order),
                     dialect.number(exactDegrees(stop.place.lat)),
                     dialect.number(exactDegrees(stop.place.lon)),
                     dialect.rounded(stop.position.x),
                     dialect.rounded(stop.position.y),
                     crsCell,
                     dialect.rounded(stop.clearance),
                     dialect.exact(stop.range),
                     dialect.exact(stop.setback),
                     textCell(stop.type),
                     textCell(stop.status),
                     stop.surveyed,
                     textCell(stop.notes)};
      for (std::size_t i = 0; i < stop.otherValues.size(); ++i) {
        cells.push_back(dialect.other(stop.otherValues[i], plan.otherColumns[i].type));
      }
      content += dialect.line(cells);
    }
  }
  file.write(content);
}

}  // namespace stationlayout::formats
