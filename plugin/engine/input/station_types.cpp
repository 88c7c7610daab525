#include "engine/input/station_types.h"

#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"
#include "engine/input/text_table.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {
namespace {

enum Field { kName, kRange, kSetback, kCost };
constexpr std::array kColumnNames = {"name", "range", "setback", "cost"};
constexpr std::array kNumberColumns = {kRange, kSetback, kCost};

using Rows = std::vector<Values>;

std::string wordsIn(const Value& cell) { return simplified(textOf(cell)); }
bool isText(const Value& cell) { return std::holds_alternative<std::string>(cell); }

[[noreturn]] void refuse(int row, const std::string& reason) {
  throw Refusal(tr("STATION_TYPES, row %1: %2", row + 1, reason));
}

/// "Range (m)" and "range_m" are the range, but "Range (km)" is not.
std::string headingOf(const Value& cell) {
  static const Pattern inMetres(R"(\s*(\(m\)|\[m\]|[_ ]m)$)");
  static const Pattern costInCurrency(R"(^cost\s*[(\[].*[)\]]$)");
  return costInCurrency.replaced(inMetres.replaced(lowerCase(wordsIn(cell)), ""), "cost");
}

struct Heading {
  int row = 0;
  Words titles;

  Words missing() const {
    Words names;
    for (const char* name : kColumnNames) {
      if (std::ranges::count(titles, name) == 0) names.emplace_back(name);
    }
    return names;
  }
};

Heading headingAt(const Rows& rows, int row) {
  Heading heading{row};
  for (const Value& cell : rows[row]) heading.titles.push_back(headingOf(cell));
  return heading;
}

/// The first row that names the most columns.
Heading bestHeading(const Rows& rows) {
  Heading best = headingAt(rows, 0);
  for (int row = 1; row < std::ssize(rows) && !best.missing().empty(); ++row) {
    const Heading heading = headingAt(rows, row);
    if (heading.missing().size() < best.missing().size()) best = heading;
  }
  return best;
}

class Sheet {
 public:
  /// `usualMark` settles numbers such as 1.200 that nothing else in the sheet does.
  Sheet(Rows rows, std::optional<char> usualMark)
      : rows_(std::move(rows)), heading_(bestHeading(rows_)), usualMark_(usualMark) {
    checkHeading();
    for (int row = heading_.row + 1; row < std::ssize(rows_); ++row) {
      const bool repeatsHeading = headingAt(rows_, row).titles == heading_.titles;
      const auto isFilled = [&](Field column) { return !isBlank(cell(row, column)); };
      const bool isType = isFilled(kName) || std::ranges::any_of(kNumberColumns, isFilled);
      if (isType && !repeatsHeading) typeRows_.push_back(row);
    }
    for (const int row : typeRows_) noteDecimalMarks(row);
  }

  StationTypes read() const {
    if (typeRows_.empty() || std::ssize(typeRows_) > Limits::stationTypes) {
      throw Refusal(tr("STATION_TYPES has %1 rows of types. Give from 1 to %2.", typeRows_.size(),
                       Limits::stationTypes));
    }
    StationTypes table;
    for (const int row : typeRows_) {
      table.types.push_back(typeAt(row));
      const std::string name = wordsIn(cell(row, kName));
      if (name.empty()) refuse(row, tr("the name is empty. Give each type a name."));
      if (std::ranges::count(table.names, name) > 0) {
        refuse(row, tr("“%1” is there twice. Give each type a name of its own.", name));
      }
      table.names.push_back(name);
    }
    return table;
  }

  const std::vector<int>& typeRows() const { return typeRows_; }

 private:
  void checkHeading() const {
    if (!heading_.missing().empty()) {
      refuse(heading_.row, tr("the heading lacks %1. The table needs the columns name, range, "
                              "setback and cost, with distances in metres.",
                              join(heading_.missing())));
    }
    for (const char* name : kColumnNames) {
      if (std::ranges::count(heading_.titles, name) == 1) continue;
      refuse(heading_.row, tr("two columns are called %1. Rename one.", name));
    }
  }

  Value cell(int row, Field column) const {
    const auto index =
        std::ranges::find(heading_.titles, kColumnNames[column]) - heading_.titles.begin();
    return index < std::ssize(rows_[row]) ? rows_[row][index] : Value();
  }

  void noteDecimalMarks(int row) {
    for (const Field column : kNumberColumns) {
      if (!isText(cell(row, column))) continue;
      const auto mark = WrittenNumber(wordsIn(cell(row, column))).impliedMark();
      if (mark) marks_.insert(*mark);
    }
  }

  double numberAt(int row, Field column) const {
    const std::string text = wordsIn(cell(row, column));
    const WrittenNumber number(text);
    const std::optional<double> withPoint = number.with('.');
    const std::optional<double> withComma = number.with(',');
    if (text.empty()) {
      refuse(row, tr("the %1 is empty. Give a number, or delete the row.", kColumnNames[column]));
    }
    if (!withPoint && !withComma) {
      refuse(row, tr("the %1 “%2” is not a number. Write it like 12 or 12.5.", kColumnNames[column],
                     text));
    }
    if (!withPoint || !withComma) return withPoint ? *withPoint : *withComma;
    if (!isText(cell(row, column)) || withPoint == withComma) return *withPoint;
    if (marks_.size() == 1) return *number.with(*marks_.begin());
    if (marks_.empty() && usualMark_ && text.find(*usualMark_) != std::string::npos) {
      return *number.with(*usualMark_);
    }
    refuse(row, tr("the %1 “%2” could be %3 or %4. Write it without a separator of thousands, or "
                   "with one more decimal.",
                   kColumnNames[column], text, *withPoint, *withComma));
  }

  StationType typeAt(int row) const {
    std::size_t titled = heading_.titles.size();
    while (heading_.titles[titled - 1].empty()) --titled;
    if (!std::ranges::all_of(std::span(rows_[row]).subspan(std::min(titled, rows_[row].size())),
                             isBlank)) {
      refuse(row, tr("it has more cells than the heading. If a cell holds a comma, put it in "
                     "quotes, or save the file with semicolons."));
    }
    const StationType type{numberAt(row, kRange), numberAt(row, kSetback), numberAt(row, kCost)};
    if (type.setback < 0 || type.setback >= type.range) {
      refuse(row, tr("the setback is %1 and the range %2. The setback must be 0 or more, and below "
                     "the range.",
                     type.setback, type.range));
    }
    if (type.cost <= 0) refuse(row, tr("the cost is %1. It must be above 0.", type.cost));
    return type;
  }

  Rows rows_;
  Heading heading_;
  std::optional<char> usualMark_;
  std::vector<int> typeRows_;
  std::set<char> marks_;
};

std::string contentOf(const std::string& path) {
  constexpr vsi_l_offset kMostBytes = 4 << 20;
  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) == 0 && std::cmp_greater(status.st_size, kMostBytes)) {
    throw Refusal(
        tr("STATION_TYPES: %1 is too large for a table of at most %2 types. Check that it is the "
           "right file.",
           path, Limits::stationTypes));
  }
  GByte* bytes = nullptr;
  vsi_l_offset size = 0;
  if (!VSIIngestFile(nullptr, path.c_str(), &bytes, &size, kMostBytes)) {
    throw Refusal(tr("STATION_TYPES: %1 cannot be read. Check that you may read it.", path));
  }
  const std::unique_ptr<GByte, void (*)(void*)> owner(bytes, VSIFree);
  return {reinterpret_cast<const char*>(bytes), size};
}

StationTypes readTextFile(const std::string& path) {
  const DecodedText decoded = decode(contentOf(path));
  const char delimiter = std::ranges::min({',', ';', '\t', '|'}, {}, [&](char candidate) {
    return bestHeading(splitCells(decoded.text, candidate)).missing().size();
  });
  // Where commas part the cells, a point is a decimal point.
  const Sheet sheet(splitCells(decoded.text, delimiter),
                    delimiter == ',' ? std::optional('.') : std::nullopt);
  StationTypes table = sheet.read();
  for (std::size_t i = 0; decoded.guessed && i < table.names.size(); ++i) {
    if (isAscii(table.names[i])) continue;
    table.warnings.push_back(
        tr("STATION_TYPES, row %1: the file does not say its code page, and the name was read as "
           "“%2”. If that is wrong, save it as UTF-8.",
           sheet.typeRows()[i] + 1, table.names[i]));
  }
  return table;
}

}  // namespace

StationTypes readStationTypes(const Source& table) {
  if (table.isTextTable) return readTextFile(table.file);
  Rows rows(1);
  for (const Column& column : table.columns) rows.front().emplace_back(column.name);
  table.read({.wantsAttributes = true},
             [&](Source::Record& row) { rows.push_back(row.attributes); });
  return Sheet(std::move(rows), {}).read();
}

}  // namespace stationlayout::engine
