#include "engine/input/files/text_table.h"

#include <cpl_vsi.h>
#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <optional>

#include "engine/base/text.h"
#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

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
      at = delimiter == ' ' ? at + 1 : std::min(rest.find_first_not_of(' ', at + 1), rest.size());
      if (at < rest.size() && rest[at] != delimiter && rest[at] != '\n') return {};
      rest.remove_prefix(at);
      return cell;
    }
    cell += rest[at];
  }
  return {};
}

/// The last line end, best one that is outside quotes.
std::size_t lastRowEnd(std::string_view bytes) {
  std::size_t end = bytes.rfind('\n');
  bool isQuoted = false;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '"') isQuoted = !isQuoted;
    if (bytes[i] == '\n' && !isQuoted && i > bytes.size() / 2) end = i;
  }
  return end;
}

}  // namespace

DecodedText decode(std::string_view bytes) {
  const auto isPlain = [](unsigned char byte) {
    return (byte >= ' ' && byte < 0x7F) || byte == '\n' || byte == '\t';
  };
  if (std::ranges::all_of(bytes, isPlain)) return {std::string(bytes)};
  static const Pattern invisible(R"([\x{0}\x{1A}\x{200B}\x{200E}\x{200F}\x{FEFF}])");
  static const Pattern lineEnd("\r\n?");
  const char* wide = wideEncodingOf(bytes);
  DecodedText decoded = wide ? DecodedText{converted(bytes, wide)} : decodeBytes(bytes);
  UErrorCode status = U_ZERO_ERROR;
  const auto text = toUnicode(lineEnd.replaced(invisible.replaced(decoded.text, ""), "\n"));
  decoded.text = toUtf8(icu::Normalizer2::getNFCInstance(status)->normalize(text, status));
  return decoded;
}

bool forEachPiece(const std::string& path, const std::function<bool(const DecodedText&)>& visit) {
  constexpr std::size_t kPieceSize = 4 << 20;
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "rb"),
                                                           VSIFCloseL);
  if (!file) return false;
  std::string bytes;
  while (true) {
    const std::size_t kept = bytes.size();
    bytes.resize(kept + kPieceSize);
    const std::size_t added = VSIFReadL(bytes.data() + kept, 1, kPieceSize, file.get());
    bytes.resize(kept + added);
    if (added < kPieceSize) break;
    // UTF-16 cannot be cut at the byte of a line end, so it stays in one piece.
    const std::size_t end = wideEncodingOf(bytes) ? bytes.npos : lastRowEnd(bytes);
    if (end == bytes.npos) continue;
    DecodedText piece = decode(std::string_view(bytes).substr(0, end + 1));
    piece.text.pop_back();
    if (!visit(piece)) return true;
    bytes.erase(0, end + 1);
  }
  visit(decode(bytes));
  return true;
}

std::vector<Values> splitCells(std::string_view text, char delimiter) {
  const std::string ends{delimiter, '\n'};
  std::vector<Values> rows(1);
  for (;; text.remove_prefix(1)) {
    while (delimiter == ' ' && text.starts_with(' ')) text.remove_prefix(1);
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

bool overflows(const Values& row, std::span<const std::string> titles) {
  std::size_t titled = titles.size();
  while (titled > 0 && titles[titled - 1].empty()) --titled;
  return !std::ranges::all_of(std::span(row).subspan(std::min(titled, row.size())), isBlank);
}

std::string whyRowOverflows() {
  return tr(
      "it has more cells than the heading. If a cell holds a comma, put it in quotes, or save the "
      "file with semicolons. If it is the last row, the file may be cut short.");
}

}  // namespace stationlayout::engine
