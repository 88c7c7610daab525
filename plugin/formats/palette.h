// The colours of every map. The hues are Okabe and Ito's, which stay apart under the common kinds
// of colour blindness; no two things differ by hue alone.
#pragma once

#include <array>

namespace stationlayout::formats::palette {

inline constexpr const char* kStation = "#0072b2";
inline constexpr const char* kExisting = "#3d3d3d";
inline constexpr const char* kCoverage = "#56b4e9";
inline constexpr const char* kHazard = "#e69f00";
inline constexpr const char* kGap = "#d55e00";
inline constexpr const char* kViolation = "#f0e442";
inline constexpr const char* kKeepOut = "#6b6b6b";
inline constexpr const char* kBuilding = "#c3c1bb";
inline constexpr const char* kInk = "#1c2733";

/// For station types and for teams, in turn.
inline constexpr std::array kSeries = {kStation, "#009e73", "#cc79a7", kInk, kGap};

}  // namespace stationlayout::formats::palette
