#include "export/version.h"

namespace stationlayout::exports {

const char* pluginVersion() { return STATIONLAYOUT_PLUGIN_VERSION; }

}  // namespace stationlayout::exports
