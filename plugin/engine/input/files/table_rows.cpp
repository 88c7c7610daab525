#include "engine/input/files/table_rows.h"

#include <algorithm>

#include "engine/base/unicode.h"
#include "engine/input/files/text_table.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

/// The heading and the first position are looked for among so many rows.
constexpr std::size_t kFirstRows = 100;

Words firstTitlesOf(std::span<const Values> rows) {
  for (const Values& row : rows) {
    Words titles;
    for (const Value& cell : row) {
      if (!isBlank(cell)) titles.push_back(leftOf(simplified(printable(textOf(cell))), 40));
    }
    if (titles.size() > 1) return titles;
  }
  return {};
}

std::string firstLinesOf(const std::string& path) {
  std::string lines;
  forEachPiece(path, [&](const DecodedText& piece) {
    std::size_t end = 0;
    for (std::size_t i = 0; i < kFirstRows && end != piece.text.npos; ++i)
      end = piece.text.find('\n', end + 1);
    lines = piece.text.substr(0, end);
    return false;
  });
  return lines;
}

}  // namespace

TableRows rowsOfText(const std::string& path) {
  const std::string start = firstLinesOf(path);
  TableRows table;
  char delimiter = ',';
  for (const char candidate : {'\t', ';', '|', ',', ' '}) {
    if (candidate == ' ' && table.columns) break;
    const std::vector<Values> rows = splitCells(start, candidate);
    if (table.firstTitles.empty()) table.firstTitles = firstTitlesOf(rows);
    std::optional<TableColumns> columns = findPositions(rows);
    if (!columns || (table.columns && columns->titles.size() <= table.columns->titles.size()))
      continue;
    table.columns = std::move(columns);
    delimiter = candidate;
  }
  table.forEach = [path, delimiter](const std::function<void(TableRow&)>& visit) {
    std::uint32_t number = 0;
    const bool isOpen = forEachPiece(path, [&](const DecodedText& piece) {
      for (Values& cells : splitCells(piece.text, delimiter)) {
        TableRow row{++number, std::move(cells), {}, piece.guessed};
        visit(row);
      }
      return true;
    });
    if (!isOpen) throw Refusal(tr("%1 cannot be read. Check that you may read it.", path));
  };
  return table;
}

TableRows rowsOfLayer(const Source& table) {
  static const Pattern madeUp(R"((?i)^field_?\d+$)");
  Values names;
  for (const Column& column : table.columns) names.emplace_back(column.name);
  const bool hasHeading =
      !std::ranges::all_of(names, [](const Value& name) { return madeUp.isIn(textOf(name)); });
  TableRows rows;
  rows.forEach = [&table, names, hasHeading](const std::function<void(TableRow&)>& visit) {
    TableRow heading{hasHeading ? 1U : 0U, names};
    std::uint32_t number = heading.number;
    if (hasHeading) visit(heading);
    table.read({.wantsAttributes = true}, [&](Source::Record& record) {
      TableRow row{++number, std::move(record.attributes), record.id};
      visit(row);
    });
  };
  std::vector<Values> first;
  rows.forEach([&](TableRow& row) {
    if (first.size() < kFirstRows) first.push_back(std::move(row.cells));
  });
  rows.columns = findPositions(first);
  rows.firstTitles = firstTitlesOf(first);
  return rows;
}

}  // namespace stationlayout::engine
