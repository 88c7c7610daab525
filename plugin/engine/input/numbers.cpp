#include "engine/input/numbers.h"

#include <fmt/format.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "engine/base/text.h"
#include "engine/base/unicode.h"

namespace stationlayout::engine {
namespace {

/// What a text is with each decimal mark.
struct Readings {
  std::optional<double> withPoint;
  std::optional<double> withComma;
};

/// A number has separators of thousands or an exponent, but not both.
Pattern formWith(char decimalMark) {
  return Pattern(fmt::format(
      R"(^[+-]?([1-9]\d{{0,2}}([{0} '’]\d{{3}})+([{1}]\d*)?|\d*([{1}]\d*)?([eE][+-]?\d+)?)$)",
      decimalMark == '.' ? ',' : '.', decimalMark));
}

std::optional<double> finiteNumberOf(const std::string& text) {
  const std::optional<double> number = numberOf(text);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<double> readWith(char decimalMark, std::string text) {
  static const Pattern withPoint = formWith('.');
  static const Pattern withComma = formWith(',');
  if (!(decimalMark == '.' ? withPoint : withComma).isIn(text)) return {};
  std::erase_if(text, [&](char letter) {
    return letter != decimalMark && std::string_view("0123456789+-eE").find(letter) == text.npos;
  });
  std::ranges::replace(text, ',', '.');
  return finiteNumberOf(text);
}

Readings readingsOf(const std::string& text) {
  // Tables of a million rows are nearly all of this kind, which needs no pattern.
  if (text.find_first_not_of("-.0123456789") == text.npos) {
    const std::size_t point = text.find('.');
    if (point == text.npos) return {finiteNumberOf(text), finiteNumberOf(text)};
    if (text.size() - point != 4 && point == text.rfind('.')) return {finiteNumberOf(text)};
  }
  static const Pattern trimmings(R"(^'|^\p{Sc}|(\p{Sc}|m)$)");
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeString folded =
      icu::Normalizer2::getNFKCInstance(status)->normalize(toUnicode(text), status);
  folded.findAndReplace(u"\u2212", u"-");
  const std::string bare = trimmed(trimmings.replaced(trimmed(toUtf8(folded)), ""));
  return {readWith('.', bare), readWith(',', bare)};
}

}  // namespace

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

void NumberReader::note(const Value& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  if (text == nullptr) return;
  const auto [withPoint, withComma] = readingsOf(*text);
  hasPoint_ = hasPoint_ || (withPoint && !withComma);
  hasComma_ = hasComma_ || (withComma && !withPoint);
  hasWholeNumber_ = hasWholeNumber_ || (withPoint && text->find_first_of(".,") == text->npos);
}

std::optional<char> NumberReader::mark() const {
  if (hasPoint_ == hasComma_) return {};
  return hasPoint_ ? '.' : ',';
}

NumberReader::Reading NumberReader::read(const Value& cell) const {
  const auto* text = std::get_if<std::string>(&cell);
  const auto [withPoint, withComma] = text ? readingsOf(*text) : Readings{numberOf(cell)};
  if (!withPoint && !withComma) return {.fault = tr("is not a number. Write it like 12 or 12.5.")};
  if (!withPoint || !withComma || withPoint == withComma)
    return {withPoint ? withPoint : withComma};
  std::optional<char> decimal = mark();
  // "1.200" beside "300" may well be thousands, though the coordinates have decimal points.
  if (!hasPoint_ && !hasComma_ && tableMark_ &&
      (!hasWholeNumber_ || text->find(*tableMark_) == text->npos)) {
    decimal = tableMark_;
  }
  if (decimal) return {decimal == '.' ? withPoint : withComma};
  return {.fault = tr("could be %1 or %2, and so is ambiguous. Write it without a separator of "
                      "thousands, or with one more decimal.",
                      *withPoint, *withComma)};
}

std::optional<Angle> angleOf(const Value& cell) {
  static const Pattern form(
      R"((?ix) ^'? ([NSEW])? \s* ([-+\x{2212}])? (\d{1,3} (?:[.,]\d+)?) \s* [°º˚d:]?
         (?: \s* (?<!\d) (\d{1,2} (?:[.,]\d+)?) \s* ['′’´`:]? )?
         (?: \s* (?<!\d) (\d{1,2} (?:[.,]\d+)?) \s* (?:["″”“]|['′’´`]{2})? )? \s* ([NSEW])? $)");
  if (const std::optional<double> plain = numberOf(cell)) {
    return std::isfinite(*plain) ? std::optional(Angle{*plain}) : std::nullopt;
  }
  const Words parts = form.find(trimmed(textOf(cell)));
  if (parts.empty()) return {};
  const std::string letter = lowerCase(parts[1] + parts[6]);
  const bool isNegative = !parts[2].empty() && parts[2] != "+";
  const bool isSouthOrWest = letter == "s" || letter == "w";
  if (letter.size() > 1 || (isNegative && !letter.empty() && !isSouthOrWest)) return {};
  double degrees = 0;
  double unit = 1;
  bool hasFraction = false;
  for (std::string part : {parts[3], parts[4], parts[5]}) {
    if (part.empty()) continue;
    std::ranges::replace(part, ',', '.');
    const double value = numberOf(part).value_or(NAN);
    const bool isInRange = unit == 1 || value < 60;
    if (hasFraction || !isInRange) return {};
    hasFraction = part.find('.') != part.npos;
    degrees += value * unit;
    unit /= 60;
  }
  return Angle{isNegative || isSouthOrWest ? -degrees : degrees,
               letter.empty() ? '\0' : static_cast<char>(letter[0] - 'a' + 'A')};
}

std::string headingOf(const Value& title) {
  static const Pattern inMetres(R"(\s*([(\[](m|met(er|re)s)[)\]]|[_ ]m)$)");
  static const Pattern withAnyUnit(R"(^(cost|capacity)\s*[(\[].*[)\]]$)");
  // A shapefile cuts it to "blocked_ra".
  static const Pattern blocked("^blocked([-_ ]?ra(nge)?)?$");
  const std::string heading = inMetres.replaced(lowerCase(simplified(textOf(title))), "");
  return blocked.replaced(withAnyUnit.replaced(heading, "$1"), "blocked range");
}

bool namesMountInOtherUnit(const Value& title) {
  static const Pattern form(
      R"((?i)^\s*(height|blocked([-_ ]?range)?)[\s_(\[]+(ft|feet|cm|km|yd|mi)[\s)\]]*$)");
  return form.isIn(textOf(title));
}

bool namesTotals(const Value& cell) {
  static const Pattern words(
      R"((?i)^\W*((grand|sub) ?)?(tota[al]?l(s|e|t|es)?|su(m|mme|mma|ma|mmen)|(ins)?gesamt(summe)?|)"
      R"(somm[ea]|razem|celkem|yhteensä|итого|всего|合計|合计|总计|σ|∑)\W*$)");
  return words.isIn(textOf(cell));
}

}  // namespace stationlayout::engine
