#include "engine/base/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unicode/locid.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <cmath>

#include "engine/base/unicode.h"

namespace stationlayout::engine {
namespace {

std::string (*translateWith)(const char*) = nullptr;

}  // namespace

void setTranslator(std::string (*translator)(const char*)) { translateWith = translator; }

std::string translate(const char* english, std::initializer_list<Filler> fillers) {
  const std::string pattern = translateWith ? translateWith(english) : english;
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const auto index = static_cast<std::size_t>(pattern[i + 1] - '1');
    if (pattern[i] == '%' && index < fillers.size()) {
      text += fillers.begin()[index].text;
      ++i;
    } else {
      text += pattern[i];
    }
  }
  return text;
}

std::string plain(double value, int digits) { return fmt::format("{:.{}g}", value, digits); }
std::string fixed(double value, int decimals) { return fmt::format("{:.{}f}", value, decimals); }

std::string number(double value, int mostDecimals) {
  // fmt alone would round a half to the even digit.
  const double scale = std::pow(10, mostDecimals);
  std::string text = fixed(std::round(std::abs(value) * scale) / scale, mostDecimals);
  while (text.find('.') != std::string::npos && (text.back() == '0' || text.back() == '.')) {
    text.pop_back();
  }
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) {
    text.insert(end - 3, 1, ',');
  }
  return fmt::format("{}{}", value < 0 && text != "0" ? "-" : "", text);
}

std::string metres(double length) { return tr("%1 m", number(length, 2)); }

std::string metresUp(double length) {
  const double steps = length < 20 ? 100 : 1;
  return tr("%1 m", std::ceil(length * steps - 1e-9) / steps + 0.0);
}

std::string distanceText(double length) {
  return length < 2000 ? metresUp(length) : tr("%1 km", fixed(length / 1000, 0));
}

std::string areaText(double squareMetres) {
  if (squareMetres >= 1e6) return tr("%1 km²", number(squareMetres / 1e6, 2));
  if (squareMetres >= 1e4) return tr("%1 ha", number(squareMetres / 1e4, 2));
  if (squareMetres > 0 && squareMetres < 0.01) return tr("under 0.01 m²");
  return tr("%1 m²", number(squareMetres, squareMetres < 10 ? 2 : 0));
}

std::string percent(double value) { return tr("%1%", number(std::floor(value * 100) / 100, 2)); }

std::string percentUp(double value) {
  return tr("%1%", number(std::min(100.0, std::ceil(value * 100 - 1e-9) / 100), 2));
}

std::string costBoundText(double cost) { return number(std::floor(cost * 100 + 1e-9) / 100, 2); }

std::string stationsText(std::size_t count) {
  return count == 1 ? tr("%1 station", count) : tr("%1 stations", number(count));
}

std::string printable(std::string_view text) {
  const icu::UnicodeString all = toUnicode(text);
  icu::UnicodeString kept;
  for (int i = 0; i < all.length(); i = all.moveIndex32(i, 1)) {
    const UChar32 letter = all.char32At(i);
    const bool isControl = u_charType(letter) == U_CONTROL_CHAR && letter != '\n' && letter != '\t';
    if (!isControl && !u_hasBinaryProperty(letter, UCHAR_NONCHARACTER_CODE_POINT)) kept += letter;
  }
  return toUtf8(kept);
}

std::string trimmed(std::string_view text) {
  const icu::UnicodeString all = toUnicode(text);
  int begin = 0;
  int end = all.length();
  while (begin < end && u_isUWhiteSpace(all[begin])) ++begin;
  while (begin < end && u_isUWhiteSpace(all[end - 1])) --end;
  return toUtf8(all.tempSubStringBetween(begin, end));
}

std::string simplified(std::string_view text) {
  static const Pattern spaces(R"(\p{White_Space}+)");
  return spaces.replaced(trimmed(text), " ");
}

std::string lowerCase(std::string_view text) {
  return toUtf8(toUnicode(text).toLower(icu::Locale::getRoot()));
}

std::string leftOf(std::string_view text, std::size_t count) {
  const icu::UnicodeString all = toUnicode(text);
  return toUtf8(all.tempSubString(0, all.moveIndex32(0, static_cast<int>(count))));
}

bool looksLikeFormula(std::string_view text) {
  static const Pattern formula(R"(^([\t\r]|\p{White_Space}*[=+\-@＝＋－＠]))");
  return formula.isIn(text);
}

bool isAscii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

std::string listOf(std::span<const std::int64_t> numbers) {
  constexpr std::size_t kMostNamed = 20;
  const auto named = numbers.first(std::min(numbers.size(), kMostNamed));
  const std::string list = fmt::to_string(fmt::join(named.begin(), named.end(), ", "));
  return numbers.size() <= kMostNamed ? list
                                      : tr("%1 and %2 more", list, numbers.size() - kMostNamed);
}

std::string join(std::span<const std::string> words, std::string_view separator) {
  return fmt::to_string(fmt::join(words.begin(), words.end(), separator));
}

}  // namespace stationlayout::engine
