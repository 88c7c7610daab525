// ICU, for text in UTF-8.
#pragma once

#include <unicode/regex.h>
#include <unicode/unistr.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace stationlayout::engine {

/// Bytes that are not UTF-8 become U+FFFD.
icu::UnicodeString toUnicode(std::string_view text);
std::string toUtf8(const icu::UnicodeString& text);

/// A regular expression. Several threads may use it at a time.
class Pattern {
 public:
  explicit Pattern(std::string_view expression);

  /// The first match, then its groups. Empty if there is none.
  std::vector<std::string> find(std::string_view text) const;
  bool isIn(std::string_view text) const { return !find(text).empty(); }
  /// `replacement` may name groups: $1.
  std::string replaced(std::string_view text, std::string_view replacement) const;

 private:
  std::unique_ptr<icu::RegexPattern> pattern_;
};

}  // namespace stationlayout::engine
