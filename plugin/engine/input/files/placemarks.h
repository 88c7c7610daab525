// KML, KMZ and GPX. GDAL makes a layer of each folder, and one layer may mix all geometries.
#pragma once

#include <memory>

#include "engine/input/files/address.h"
#include "engine/input/files/layer_choice.h"
#include "engine/input/source.h"

namespace stationlayout::engine {

/// The prefix of the fields that `export` puts in a waypoint's extensions.
inline constexpr const char* kGpxPrefix = "stationlayout";

/// All that has the wanted geometry, from every folder or from the one that the address names.
/// Throws `Refusal`.
std::shared_ptr<Source> readPlacemarks(const LayerWanted& wanted, const Address& address,
                                       Words& notes);

}  // namespace stationlayout::engine
