// The parameters and figures that several algorithms share.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "algorithms/arguments.h"

namespace stationlayout::algorithms {

/// Appends the shared parameters of these names.
void addShared(std::vector<Parameter>& parameters, std::initializer_list<std::string_view> names);
void addShared(std::vector<Figure>& figures, std::initializer_list<std::string_view> names);

/// An output layer, which a dialog proposes to write or not.
Parameter sinkOf(const char* name, formats::LayerKind layer, engine::GeometryKind geometry,
                 bool proposed, const std::string& help);

/// From whichever of the shared parameters, STATIONS and LINES the arguments have.
engine::SiteRequest siteRequestOf(const Arguments& arguments);

}  // namespace stationlayout::algorithms
