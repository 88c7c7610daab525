#include "formats/text.h"

#include <cpl_string.h>

#include <cmath>

#include "engine/base/unicode.h"

namespace stationlayout::formats {

std::string escaped(std::string_view text) {
  CPLString markup(engine::printable(text));
  markup.replaceAll('&', "&amp;").replaceAll('"', "&quot;");
  return markup.replaceAll('<', "&lt;").replaceAll('>', "&gt;");
}

std::string defused(const std::string& text) {
  static const engine::Pattern formula(R"(^([\t\r]|\p{White_Space}*[=+\-@＝＋－＠]))");
  return formula.isIn(text) ? '\'' + text : text;
}

std::string inQuotes(std::string_view text, char mark) {
  std::string quoted(1, mark);
  for (const char byte : text) quoted.append(byte == mark ? 2 : 1, byte);
  return quoted + mark;
}

std::string degrees(double angle) { return engine::fixed(angle, 8); }

double roundStep(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  if (limit >= 5 * power) return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

}  // namespace stationlayout::formats
