// The colours of every map. The hues are Okabe and Ito's, which stay apart under the common kinds
// of colour blindness; no two things differ by hue alone.
#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>

namespace stationlayout::formats::palette {

inline constexpr const char* kStation = "#0072b2";
inline constexpr const char* kExisting = "#3d3d3d";
inline constexpr const char* kCoverage = "#56b4e9";
inline constexpr const char* kHazard = "#e69f00";
inline constexpr const char* kGap = "#d55e00";
inline constexpr const char* kOverCapacity = "#cc79a7";
inline constexpr const char* kSiting = "#009e73";
inline constexpr const char* kViolation = "#f0e442";
inline constexpr const char* kKeepOut = "#6b6b6b";
inline constexpr const char* kBuilding = "#c3c1bb";
inline constexpr const char* kInk = "#1c2733";

/// For station types and for teams, in turn.
inline const char* seriesColour(std::size_t index) {
  constexpr std::array kSeries = {kStation, "#009e73", "#cc79a7", kInk, kGap};
  return kSeries[index % kSeries.size()];
}

/// The red, green and blue of "#rrggbb".
inline std::array<unsigned char, 3> channelsOf(const char* colour) {
  const unsigned long rgb = std::strtoul(colour + 1, nullptr, 16);
  return {static_cast<unsigned char>(rgb >> 16), static_cast<unsigned char>(rgb >> 8),
          static_cast<unsigned char>(rgb)};
}

}  // namespace stationlayout::formats::palette
