// Pieces of a page. Every argument is plain text, and is escaped here, unless its name says `html`.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "formats/text.h"

namespace stationlayout::formats::html {

std::string element(const char* tag, const std::string& text, const char* cssClass = nullptr);
std::string section(const std::string& heading, const std::string& bodyHtml);

struct Heading {
  std::string text;
  bool numeric = false;
};

inline constexpr std::size_t kMostRows = 10000;

/// A table that stops, with a note, where more rows would make the page too heavy to open. Row `i`
/// has the anchor `anchor` + (`i` + 1).
std::string table(const char* anchor, const std::vector<Heading>& headings, std::size_t rows,
                  const std::function<Words(std::size_t)>& cellsOf,
                  std::size_t mostRows = kMostRows);

std::string page(const std::string& title, const std::string& bodyHtml);

}  // namespace stationlayout::formats::html
