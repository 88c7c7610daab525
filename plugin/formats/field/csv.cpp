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

std::string lengthCell(std::optional<double> length) {
  return length ? engine::fixed(*length, 3) : std::string();
}

/// Only numbers, truth values and dates go without quotes.
std::string otherCell(const engine::Value& value, Column::Type type) {
  const bool isDate = type == Column::Type::date || type == Column::Type::dateTime;
  const std::string cell = engine::textOf(value);
  return std::holds_alternative<std::string>(value) && !isDate ? textCell(cell) : cell;
}

std::string line(const Words& cells) { return engine::join(cells, ",") + "\r\n"; }

}  // namespace

void writeCsv(StagedFile& file, const engine::FieldPlan& plan, const Control& control) {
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
  std::string content = "\xEF\xBB\xBF" + line(header);
  for (const engine::Team& team : plan.teams) {
    for (const engine::Stop& stop : team.stops) {
      engine::throwIfCancelled(control);
      Words cells = {
          std::to_string(stop.number), textCell(stop.name),         std::to_string(stop.team),
          std::to_string(stop.order),  degrees(stop.place.lat),     degrees(stop.place.lon),
          lengthCell(stop.position.x), lengthCell(stop.position.y), crsCell,
          lengthCell(stop.clearance),  lengthCell(stop.range),      lengthCell(stop.setback),
          textCell(stop.type),         textCell(stop.status),       stop.surveyed,
          textCell(stop.notes)};
      for (std::size_t i = 0; i < stop.otherValues.size(); ++i) {
        cells.push_back(otherCell(stop.otherValues[i], plan.otherColumns[i].type));
      }
      content += line(cells);
    }
  }
  file.write(content);
}

}  // namespace stationlayout::formats
