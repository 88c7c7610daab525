// Text files of rows and columns, as spreadsheets save them.
#pragma once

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

/// Empty rows are kept, so that the others have the numbers that a spreadsheet shows.
std::vector<Values> splitCells(std::string_view text, char delimiter);

}  // namespace stationlayout::engine
