// Numbers in fields, tables and parameters.
#pragma once

#include <optional>
#include <string>

#include "engine/base/attributes.h"

namespace stationlayout::engine {

/// For what programs write. A number, or text such as "12.5" or "1e3". It may be infinite or NaN.
std::optional<double> numberOf(const Value& value);

/// NULL, or text with nothing but white space.
bool isBlank(const Value& value);

/// The one reader of numbers as people write them: "0,4", "1 200.5", "€ 300", "100 m". Whether
/// "1.200" is 1.2 or 1200 depends on its neighbours, so `note` all of them before you `read` one.
class NumberReader {
 public:
  struct Reading {
    std::optional<double> number;
    /// Without a number: "is not a number. Write it like 12 or 12.5."
    std::string fault;
  };

  /// `tableMark` is the decimal mark in the rest of the table, if that is known.
  explicit NumberReader(std::optional<char> tableMark = {}) : tableMark_(tableMark) {}

  void note(const Value& cell);
  Reading read(const Value& cell) const;
  /// The decimal mark, if the cells that were noted show one and not the other.
  std::optional<char> mark() const;

 private:
  std::optional<char> tableMark_;
  bool hasPoint_ = false;
  bool hasComma_ = false;
  bool hasWholeNumber_ = false;
};

/// Degrees as people write them: "9,98", "9°58'52.3\"E", "S 53 30.9".
struct Angle {
  double degrees = 0;
  /// 'N', 'S', 'E' or 'W'; or 0 if the text names none.
  char hemisphere = 0;
};
std::optional<Angle> angleOf(const Value& cell);

/// What a column's title names, in lower case: "Range (m)" and "range_m" are "range", and
/// "Capacity (people)" is "capacity". "Range (km)" is not the range.
std::string headingOf(const Value& title);

/// Whether the title is that of a height or a blocked range in a unit other than metres.
bool namesMountInOtherUnit(const Value& title);

/// "Total", "Summe:" and the like.
bool namesTotals(const Value& cell);

}  // namespace stationlayout::engine
