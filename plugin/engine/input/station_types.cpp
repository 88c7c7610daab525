#include "engine/input/station_types.h"

#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/base/unicode.h"
#include "engine/input/files/text_table.h"
#include "engine/input/numbers.h"
#include "stationlayout/control.h"

namespace stationlayout::engine {
namespace {

enum Field { kName, kRange, kSetback, kCost, kHeight, kBlockedRange, kCapacity };
constexpr std::array kColumnNames = {"name", "range", "setback", "cost"};
/// By `Field`. The last three may be missing.
constexpr std::array kAllNames = {"name",   "range",         "setback", "cost",
                                  "height", "blocked range", "capacity"};
constexpr std::array kNumberColumns = {kRange, kSetback, kCost};

using Rows = std::vector<Values>;

std::string wordsIn(const Value& cell) { return simplified(textOf(cell)); }

[[noreturn]] void refuse(int row, const std::string& reason) {
  throw Refusal(tr("STATION_TYPES, row %1: %2", row + 1, reason));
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
  /// Where commas part the cells, a point is a decimal point unless the numbers show otherwise.
  Sheet(Rows rows, bool isPartedByCommas, const OptionalColumns& wanted)
      : rows_(std::move(rows)),
        heading_(bestHeading(rows_)),
        isPartedByCommas_(isPartedByCommas),
        wanted_(wanted) {
    checkHeading();
    for (int row = heading_.row + 1; row < std::ssize(rows_); ++row) {
      const bool repeatsHeading = headingAt(rows_, row).titles == heading_.titles;
      const auto isFilled = [&](Field column) { return !isBlank(cell(row, column)); };
      const bool isType = isFilled(kName) || std::ranges::any_of(kNumberColumns, isFilled);
      if (isType && !repeatsHeading) typeRows_.push_back(row);
    }
    for (const int row : typeRows_) {
      for (const Field column : kNumberColumns) numbers_.note(cell(row, column));
      if (wanted.capacity) numbers_.note(cell(row, kCapacity));
      if (!wanted.usualMount) continue;
      for (const Field column : {kHeight, kBlockedRange}) numbers_.note(cell(row, column));
    }
    setTotalsAside();
  }

  StationTypes read() const {
    if (typeRows_.empty() || std::ssize(typeRows_) > Limits::stationTypes) {
      throw Refusal(tr("STATION_TYPES has %1 rows of types. Give from 1 to %2.", typeRows_.size(),
                       Limits::stationTypes));
    }
    StationTypes table;
    for (const int row : totalsRows_) {
      table.warnings.push_back(
          tr("STATION_TYPES, row %1: “%2” is a row of totals, and was passed over. If it is a "
             "type, make it the first row.",
             row + 1, wordsIn(cell(row, kName))));
    }
    for (const int row : typeRows_) {
      table.types.push_back(typeAt(row));
      if (wanted_.usualMount) table.types.back().mount = mountAt(row, *wanted_.usualMount);
      if (wanted_.capacity) table.types.back().capacity = capacityAt(row);
      const std::string name = wordsIn(cell(row, kName));
      if (name.empty()) refuse(row, tr("the name is empty. Give each type a name."));
      if (std::ranges::count(table.names, name) > 0) {
        refuse(row, tr("“%1” is there twice. Give each type a name of its own.", name));
      }
      table.names.push_back(name);
    }
    const auto hasCapacity = [&](int row) { return !isBlank(cell(row, kCapacity)); };
    if (!wanted_.capacity && std::ranges::any_of(typeRows_, hasCapacity))
      table.warnings.push_back(tr("STATION_TYPES: the column capacity counts only with DEMAND."));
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
    for (const Field column : {kName, kRange, kSetback, kCost}) refuseRepeated(column);
    const auto misfit = std::ranges::find_if(heading_.titles, namesMountInOtherUnit);
    if (wanted_.usualMount && misfit != heading_.titles.end())
      refuse(heading_.row, tr("the column “%1” is not in metres. Convert it.", *misfit));
  }

  void refuseRepeated(Field column) const {
    if (std::ranges::count(heading_.titles, kAllNames[column]) > 1)
      refuse(heading_.row, tr("two columns are called %1. Rename one.", kAllNames[column]));
  }

  Value cell(int row, Field column) const {
    const auto index =
        std::ranges::find(heading_.titles, kAllNames[column]) - heading_.titles.begin();
    const bool isThere = index < std::ssize(heading_.titles) && index < std::ssize(rows_[row]);
    return isThere ? rows_[row][index] : Value();
  }

  bool sumsUpTheOthers(int last) const {
    return std::ranges::all_of(kNumberColumns, [&](Field column) {
      const auto at = [&](int row) {
        return numbers_.read(cell(row, column)).number.value_or(NAN);
      };
      double sum = 0;
      for (const int row : typeRows_) sum += row == last ? 0 : at(row);
      return std::abs(sum - at(last)) < 1e-6;
    });
  }

  void setTotalsAside() {
    for (std::size_t i = 1; i < typeRows_.size(); ++i) {
      const int row = typeRows_[i];
      const bool couldSum = i > 1 && row == typeRows_.back();
      if (namesTotals(cell(row, kName)) || (couldSum && sumsUpTheOthers(row)))
        totalsRows_.push_back(row);
    }
    for (const int row : totalsRows_) std::erase(typeRows_, row);
  }

  double numberAt(int row, Field column) const {
    const std::string text = wordsIn(cell(row, column));
    if (text.empty()) {
      refuse(row, tr("the %1 is empty. Give a number, or delete the row.", kAllNames[column]));
    }
    auto [number, fault] = numbers_.read(cell(row, column));
    if (!number && isPartedByCommas_) number = numberOf(text);
    if (number && std::isfinite(*number)) return *number;
    refuse(row, tr("the %1 “%2” %3", kAllNames[column], text, fault));
  }

  std::optional<double> capacityAt(int row) const {
    refuseRepeated(kCapacity);
    if (isBlank(cell(row, kCapacity))) return {};
    const double capacity = numberAt(row, kCapacity);
    if (capacity <= 0)
      refuse(row, tr("the capacity is %1. It must be above 0, or empty.", capacity));
    return capacity;
  }

  Mount mountAt(int row, Mount mount) const {
    for (const Field column : {kHeight, kBlockedRange}) refuseRepeated(column);
    if (!isBlank(cell(row, kHeight))) mount.height = numberAt(row, kHeight);
    if (!isBlank(cell(row, kBlockedRange))) mount.blockedRange = numberAt(row, kBlockedRange);
    return mount;
  }

  StationType typeAt(int row) const {
    if (overflows(rows_[row], heading_.titles)) refuse(row, whyRowOverflows());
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
  bool isPartedByCommas_;
  OptionalColumns wanted_;
  std::vector<int> typeRows_;
  std::vector<int> totalsRows_;
  NumberReader numbers_;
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

StationTypes readTextFile(const std::string& path, const OptionalColumns& wanted) {
  const DecodedText decoded = decode(contentOf(path));
  const char delimiter = std::ranges::min({',', ';', '\t', '|'}, {}, [&](char candidate) {
    return bestHeading(splitCells(decoded.text, candidate)).missing().size();
  });
  const Sheet sheet(splitCells(decoded.text, delimiter), delimiter == ',', wanted);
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

StationTypes readStationTypes(const Source& table, const OptionalColumns& wanted) {
  if (table.isTextTable) return readTextFile(table.file, wanted);
  Rows rows(1);
  for (const Column& column : table.columns) rows.front().emplace_back(column.name);
  table.read({.wantsAttributes = true},
             [&](Source::Record& row) { rows.push_back(row.attributes); });
  return Sheet(std::move(rows), false, wanted).read();
}

}  // namespace stationlayout::engine
