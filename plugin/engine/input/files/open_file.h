// An address to a source, with no QGIS.
//
//   Words notes;
//   SharedSource poles = openFile({"CANDIDATES", {GeometryKind::point}}, "poles.xlsx", notes);
#pragma once

#include <memory>
#include <string>

#include "engine/input/files/layer_choice.h"
#include "engine/input/source.h"

namespace stationlayout::engine {

/// Appends what it assumes to `notes`. Throws `Refusal`.
std::shared_ptr<Source> openFile(const LayerWanted& wanted, const std::string& address,
                                 Words& notes);

}  // namespace stationlayout::engine
