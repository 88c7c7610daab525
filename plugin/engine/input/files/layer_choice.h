// Which layer of a file a parameter means. Left alone, QGIS and GDAL take the first in silence.
#pragma once

#include <string>
#include <vector>

#include "engine/base/refusal.h"
#include "engine/base/text.h"

namespace stationlayout::engine {

/// What a parameter takes. `table` is any layer, with or without geometry.
enum class GeometryKind { point, line, polygon, table };

struct LayerWanted {
  std::string parameter;
  std::vector<GeometryKind> kinds;

  bool takes(GeometryKind kind) const;
};

/// `address` is a path, perhaps with options: "city.gpkg|layername=houses|subset=floors > 2".
/// Returns it with the one layer named that suits, and says so in `notes`. Throws `Refusal`.
std::string withLayerNamed(const LayerWanted& wanted, const std::string& address, Words& notes);

Refusal whyUnopened(const std::string& parameter, const std::string& address);

/// Whether a layer's name, or its fields' names, speak of buildings, in one of many languages.
bool mentionsBuildings(const std::string& text);

}  // namespace stationlayout::engine
