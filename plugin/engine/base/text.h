// Text for people, in UTF-8: translated sentences, numbers, and users' own words.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stationlayout::engine {

/// Set it before any run. Without one, sentences stay in English.
void setTranslator(std::string (*translator)(const char* english));

/// With at most `digits` significant digits and a decimal point, whatever the locale.
std::string plain(double value, int digits = 10);
/// With exactly so many decimals.
std::string fixed(double value, int decimals);

/// What takes the place of %1, %2 and so on.
struct Filler {
  Filler(std::string text) : text(std::move(text)) {}
  Filler(std::string_view text) : text(text) {}
  Filler(const char* text) : text(text) {}
  Filler(std::integral auto value) : text(std::to_string(value)) {}
  Filler(double value) : text(plain(value)) {}

  std::string text;
};

std::string translate(const char* english, std::initializer_list<Filler> fillers);

/// Translates a sentence and fills it in, in one pass: a %1 in a user's text stays as it is.
template <class... Fillers>
std::string tr(const char* english, const Fillers&... fillers) {
  return translate(english, {Filler(fillers)...});
}

/// For readers: "1,412.5". Zeros at the end of the fraction are left out.
std::string number(double value, int mostDecimals = 0);
/// "12.5 m".
std::string metres(double length);
/// "131 m": never less than the length.
std::string metresUp(double length);
/// The same, or "19 km".
std::string distanceText(double length);
/// In square metres, hectares or square kilometres, whichever suits.
std::string areaText(double squareMetres);
/// Rounded down, so that only complete cover reads "100%".
std::string percent(double value);
/// Rounded up, for an upper bound.
std::string percentUp(double value);
/// Rounded down, for a lower bound.
std::string costBoundText(double cost);
/// "1 station", "2 stations".
std::string stationsText(std::size_t count);

/// Valid UTF-8 without control characters, which XML cannot hold. Line breaks and tabs stay.
std::string printable(std::string_view text);
/// Without white space of any script at its ends.
std::string trimmed(std::string_view text);
/// The same, and each run of white space within is one space.
std::string simplified(std::string_view text);
std::string lowerCase(std::string_view text);
/// Its first `count` characters.
std::string leftOf(std::string_view text, std::size_t count);
/// Whether a spreadsheet would run it. Quotes do not stop that.
bool looksLikeFormula(std::string_view text);
bool isAscii(std::string_view text);

using Words = std::vector<std::string>;
/// "3, 17, 40", cut off after a few.
std::string listOf(std::span<const std::int64_t> numbers);
std::string join(std::span<const std::string> words, std::string_view separator = ", ");

}  // namespace stationlayout::engine
