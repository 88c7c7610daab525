// Numbers in fields, tables and parameters.
#pragma once

#include <optional>
#include <string>

#include "engine/base/attributes.h"

namespace stationlayout::engine {

/// A number, or text such as "12.5" or "1e3". It may be infinite or NaN.
std::optional<double> numberOf(const Value& value);

/// NULL, or text with nothing but white space.
bool isBlank(const Value& value);

/// A number as people write it in a table: "0,4", "1 200.5", "€ 300", "100 m".
class WrittenNumber {
 public:
  explicit WrittenNumber(const std::string& text);

  /// Empty unless it is a number with this decimal mark.
  std::optional<double> with(char decimalMark) const;
  /// The decimal mark, if only one of the two makes it a number.
  std::optional<char> impliedMark() const;

 private:
  std::string text_;
};

}  // namespace stationlayout::engine
