// The Processing provider `stationlayout`.
#pragma once

namespace stationlayout::processing {

/// Does nothing if QGIS has the provider already.
void registerProvider();

}  // namespace stationlayout::processing
