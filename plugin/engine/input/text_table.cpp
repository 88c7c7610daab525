#include "engine/input/text_table.h"

#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <cstdlib>
#include <optional>

#include "engine/base/unicode.h"

namespace stationlayout::engine {
namespace {

std::string converted(std::string_view bytes, const char* encoding) {
  return toUtf8(icu::UnicodeString(bytes.data(), static_cast<int>(bytes.size()), encoding));
}

/// Null for an encoding of single bytes. Without a byte-order mark, UTF-16 shows by the zero bytes
/// of its ASCII letters.
const char* wideEncodingOf(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked =
      ucnv_detectUnicodeSignature(bytes.data(), static_cast<int>(bytes.size()), nullptr, &status);
  if (marked != nullptr) return std::string_view(marked) == "UTF-8" ? nullptr : marked;
  int surplusAtOddPlaces = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') surplusAtOddPlaces += i % 2 == 1 ? 1 : -1;
  }
  if (std::abs(surplusAtOddPlaces) <= std::ssize(bytes) / 8) return nullptr;
  return surplusAtOddPlaces > 0 ? "UTF-16LE" : "UTF-16BE";
}

/// Line by line, because rows get pasted together from files of both kinds.
DecodedText decodeBytes(std::string_view bytes) {
  DecodedText decoded;
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size()) + 1);
    const bool isUtf8 = toUtf8(toUnicode(line)) == line;
    decoded.text += isUtf8 ? std::string(line) : converted(line, "windows-1252");
    decoded.guessed = decoded.guessed || !isUtf8;
    bytes.remove_prefix(line.size());
  }
  return decoded;
}

/// Takes a cell in quotes off the front of `rest`. A quote that does not enclose a whole cell is an
/// ordinary letter, so it swallows no rows.
std::optional<std::string> takeQuoted(std::string_view& rest, char delimiter) {
  std::size_t at = std::min(rest.find_first_not_of(' '), rest.size());
  if (rest.substr(at).starts_with('=')) ++at;
  if (!rest.substr(at).starts_with('"')) return {};
  std::string cell;
  for (++at; at < rest.size(); ++at) {
    if (rest.substr(at).starts_with("\"\"")) {
      ++at;
    } else if (rest[at] == '"') {
      at = std::min(rest.find_first_not_of(' ', at + 1), rest.size());
      if (at < rest.size() && rest[at] != delimiter && rest[at] != '\n') return {};
      rest.remove_prefix(at);
      return cell;
    }
    cell += rest[at];
  }
  return {};
}

}  // namespace

DecodedText decode(std::string_view bytes) {
  static const Pattern invisible(R"([\x{0}\x{1A}\x{200B}\x{200E}\x{200F}\x{FEFF}])");
  static const Pattern lineEnd("\r\n?");
  const char* wide = wideEncodingOf(bytes);
  DecodedText decoded = wide ? DecodedText{converted(bytes, wide)} : decodeBytes(bytes);
  UErrorCode status = U_ZERO_ERROR;
  const auto text = toUnicode(lineEnd.replaced(invisible.replaced(decoded.text, ""), "\n"));
  decoded.text = toUtf8(icu::Normalizer2::getNFCInstance(status)->normalize(text, status));
  return decoded;
}

std::vector<Values> splitCells(std::string_view text, char delimiter) {
  const std::string ends{delimiter, '\n'};
  std::vector<Values> rows(1);
  for (;; text.remove_prefix(1)) {
    std::optional<std::string> cell = takeQuoted(text, delimiter);
    if (!cell) {
      cell = text.substr(0, text.find_first_of(ends));
      text.remove_prefix(cell->size());
    }
    rows.back().emplace_back(*cell);
    if (text.empty()) return rows;
    if (text.front() == '\n') rows.emplace_back();
  }
}

}  // namespace stationlayout::engine
