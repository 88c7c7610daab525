// The versions that written files state.
#pragma once

namespace stationlayout::formats {

/// Of PACKAGE and FIELD_PACKAGE. It rises only when a reader of the last version would misread.
inline constexpr int kFormatVersion = 1;

const char* pluginVersion();

}  // namespace stationlayout::formats
