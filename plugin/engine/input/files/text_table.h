// Text files of rows and columns, as spreadsheets save them.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/attributes.h"

namespace stationlayout::engine {

struct DecodedText {
  std::string text;
  /// Some of it is neither UTF-8 nor UTF-16, and was taken as Windows-1252.
  bool guessed = false;
};

DecodedText decode(std::string_view bytes);

/// Shows a file of any size in pieces of whole lines, without the last line end, while `visit`
/// returns true. Returns false if the file cannot be opened.
bool forEachPiece(const std::string& path, const std::function<bool(const DecodedText&)>& visit);

/// Empty rows are kept, so that the others have the numbers that a spreadsheet shows. As a
/// delimiter, a space stands for any run of spaces.
std::vector<Values> splitCells(std::string_view text, char delimiter);

/// Whether the row has a cell to the right of the heading's last title.
bool overflows(const Values& row, std::span<const std::string> titles);
std::string whyRowOverflows();

}  // namespace stationlayout::engine
