#include "engine/input/numbers.h"

#include <fmt/format.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "engine/base/text.h"
#include "engine/base/unicode.h"

namespace stationlayout::engine {

std::optional<double> numberOf(const Value& value) {
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
  const std::string text = trimmed(textOf(value));
  const bool hasPlus = text.starts_with('+') && !text.starts_with("+-");
  const char* end = text.data() + text.size();
  double number = 0;
  const auto read = std::from_chars(text.data() + (hasPlus ? 1 : 0), end, number);
  return read.ec == std::errc() && read.ptr == end ? std::optional(number) : std::nullopt;
}

bool isBlank(const Value& value) {
  const auto* text = std::get_if<std::string>(&value);
  return isNull(value) || (text != nullptr && trimmed(*text).empty());
}

WrittenNumber::WrittenNumber(const std::string& text) {
  static const Pattern trimmings(R"(^'|^\p{Sc}|(\p{Sc}|m)$)");
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeString folded =
      icu::Normalizer2::getNFKCInstance(status)->normalize(toUnicode(text), status);
  folded.findAndReplace(u"\u2212", u"-");
  text_ = trimmed(trimmings.replaced(trimmed(toUtf8(folded)), ""));
}

std::optional<double> WrittenNumber::with(char decimalMark) const {
  const std::string groupMark = fmt::format("[{} '’]", decimalMark == '.' ? ',' : '.');
  const Pattern form(
      fmt::format(R"(^[+-]?([1-9]\d{{0,2}}({}\d{{3}})+|\d*)([{}]\d*)?([eE][+-]?\d+)?$)", groupMark,
                  decimalMark));
  if (!form.isIn(text_)) return {};
  std::string digits = Pattern(groupMark).replaced(text_, "");
  std::ranges::replace(digits, ',', '.');
  const std::optional<double> value = numberOf(digits);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<char> WrittenNumber::impliedMark() const {
  const bool withPoint = with('.').has_value();
  if (withPoint == with(',').has_value()) return {};
  return withPoint ? '.' : ',';
}

}  // namespace stationlayout::engine
