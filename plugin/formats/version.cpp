#include "formats/version.h"

namespace stationlayout::formats {

const char* pluginVersion() { return STATIONLAYOUT_PLUGIN_VERSION; }

}  // namespace stationlayout::formats
