// Numbers and users' text, as files hold them.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "engine/base/text.h"

namespace stationlayout::formats {

using engine::areaText;
using engine::metres;
using engine::number;
using engine::percent;
using engine::tr;
using engine::Words;

/// For the content or a quoted attribute of an HTML or XML element.
std::string escaped(std::string_view text);
/// With an apostrophe in front if a spreadsheet would run it as a formula.
std::string defused(const std::string& text);
/// Between two `mark`s, with each one inside doubled, as SQL and CSV quote.
std::string inQuotes(std::string_view text, char mark);

/// To about a millimetre.
std::string degrees(double angle);
/// To a micrometre. A station may stand exactly at its setback, and must still do so when read
/// back.
std::string exactDegrees(double angle);
/// With three decimals, or with as many more as a micrometre takes.
std::string exactLength(double metres);

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`, which is positive.
double roundStep(double limit);

}  // namespace stationlayout::formats
