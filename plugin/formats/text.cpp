#include "formats/text.h"

#include <cpl_string.h>

#include <cmath>

namespace stationlayout::formats {

std::string escaped(std::string_view text) {
  CPLString markup(engine::printable(text));
  markup.replaceAll('&', "&amp;").replaceAll('"', "&quot;");
  return markup.replaceAll('<', "&lt;").replaceAll('>', "&gt;");
}

std::string defused(const std::string& text) {
  return engine::looksLikeFormula(text) ? '\'' + text : text;
}

std::string inQuotes(std::string_view text, char mark) {
  std::string quoted(1, mark);
  for (const char byte : text) quoted.append(byte == mark ? 2 : 1, byte);
  return quoted + mark;
}

std::string degrees(double angle) { return engine::fixed(angle, 8); }

std::string exactDegrees(double angle) {
  const std::string text = engine::fixed(angle, 11);
  return text.ends_with("000") ? degrees(angle) : text;
}

std::string exactLength(double metres) {
  constexpr double kMicrometre = 1e-6;
  const bool isRound = std::abs(std::round(metres * 1000) / 1000 - metres) < kMicrometre;
  return engine::fixed(metres, isRound ? 3 : 7);
}

double roundStep(double limit) {
  const double power = std::pow(10, std::floor(std::log10(limit)));
  if (limit >= 5 * power) return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

}  // namespace stationlayout::formats
