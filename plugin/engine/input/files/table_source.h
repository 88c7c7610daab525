// A table of positions: two columns of coordinates, or one of WKT.
//
// The heading may be below a title, and empty rows and totals are passed over. Degrees are WGS 84.
// What cannot be read, or could be read in two ways, is refused with its row.
#pragma once

#include <memory>
#include <string>

#include "engine/input/files/layer_choice.h"
#include "engine/input/source.h"

namespace stationlayout::engine {

/// A text file of any usual encoding, delimiter and decimal mark. Throws `Refusal`.
std::shared_ptr<Source> openTextTable(const LayerWanted& wanted, const std::string& path);

/// `layer` itself, unless it lacks a geometry that is wanted. Throws `Refusal`.
std::shared_ptr<Source> withPositions(const LayerWanted& wanted, std::shared_ptr<Source> layer);

/// Whether `withPositions` would find any.
bool holdsPositions(const Source& table);

}  // namespace stationlayout::engine
