#include "engine/base/unicode.h"

#include <stdexcept>

namespace stationlayout::engine {

icu::UnicodeString toUnicode(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), static_cast<int>(text.size())});
}

std::string toUtf8(const icu::UnicodeString& text) {
  std::string bytes;
  text.toUTF8String(bytes);
  return bytes;
}

Pattern::Pattern(std::string_view expression) {
  UErrorCode status = U_ZERO_ERROR;
  pattern_.reset(icu::RegexPattern::compile(toUnicode(expression), 0, status));
  if (!pattern_) throw std::invalid_argument(u_errorName(status));
}

std::vector<std::string> Pattern::find(std::string_view text) const {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString subject = toUnicode(text);
  const std::unique_ptr<icu::RegexMatcher> matcher(pattern_->matcher(subject, status));
  if (!matcher->find(status)) return {};
  std::vector<std::string> groups;
  for (int i = 0; i <= matcher->groupCount(); ++i) {
    groups.push_back(toUtf8(matcher->group(i, status)));
  }
  return groups;
}

std::string Pattern::replaced(std::string_view text, std::string_view replacement) const {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString subject = toUnicode(text);
  const std::unique_ptr<icu::RegexMatcher> matcher(pattern_->matcher(subject, status));
  return toUtf8(matcher->replaceAll(toUnicode(replacement), status));
}

}  // namespace stationlayout::engine
