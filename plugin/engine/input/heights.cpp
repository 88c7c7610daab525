#include "engine/input/heights.h"

#include <algorithm>
#include <unordered_map>

#include "engine/base/unicode.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {

std::optional<double> heightOf(const Value& cell) {
  static const Pattern feet(
      R"re((?i)^\s*([\d.]+)\s*(?:'|′|ft|feet)\s*(?:([\d.]+)\s*(?:"|″|in))?\s*$)re");
  static const Pattern metres(R"((?i)\s*met(er|re)s?\s*$)");
  std::optional<double> height = numberOf(cell);
  const std::string text = height ? "" : textOf(cell);
  if (const std::size_t split = text.find(';'); split != std::string::npos) {
    const std::optional<double> first = heightOf(text.substr(0, split));
    const std::optional<double> rest = heightOf(text.substr(split + 1));
    return first && rest ? std::max(first, rest) : std::nullopt;
  }
  if (const Words parts = text.empty() ? Words() : feet.find(text); !parts.empty()) {
    height = 0.3048 * (numberOf(parts[1]).value_or(NAN) + numberOf(parts[2]).value_or(0) / 12);
  } else if (!text.empty()) {
    // No building is so high that a mark could part its thousands.
    std::string bare = metres.replaced(text, "");
    std::ranges::replace(bare, ',', '.');
    height = NumberReader('.').read(bare).number;
  }
  return height && std::isfinite(*height) && *height >= 0 ? height : std::nullopt;
}

void readHeights(const Source& source, const Source::Query& query, Layer& buildings,
                 Monitor& monitor) {
  // A file may repeat an id. The greatest height then holds for all, and none is greater than any.
  std::unordered_map<FeatureId, double> heights;
  std::unordered_map<FeatureId, std::string> unreadable;
  std::uint32_t count = 0;
  source.read(query, [&](Source::Record& record) {
    if (++count % 64 == 0) monitor.throwIfCancelled();
    const std::optional<double> height = heightOf(record.computed);
    if (!height && !isBlank(record.computed))
      unreadable.emplace(record.id, textOf(record.computed));
    double& known = heights[record.id];
    known = std::max(known, height.value_or(kInfinity));
  });
  std::size_t lacking = 0;
  std::vector<FeatureId> bad;
  for (Feature& feature : buildings.features) {
    const auto height = heights.find(feature.id);
    if (height != heights.end() && height->second < kInfinity) feature.height = height->second;
    if (!feature.height) ++lacking;
    if (unreadable.contains(feature.id)) bad.push_back(feature.id);
  }
  if (!bad.empty()) {
    monitor.warn(
        tr("BUILDING_HEIGHT: values such as “%3” are no height, and count as none: %1 (feature ids "
           "%2). Write them like 12 or 12.5 m.",
           bad.size(), listOf(bad), unreadable.at(bad.front())));
  }
  if (lacking > 0) {
    monitor.warn(tr("BUILDING_HEIGHT: buildings without a height block at any height: %1 of %2.",
                    lacking, buildings.features.size()));
  }
}

}  // namespace stationlayout::engine
