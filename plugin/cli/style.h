// `--style`: the QGIS style for a layer that an earlier run wrote.
#pragma once

#include <string>

namespace stationlayout::cli {

/// `kind` is a sink's `layer` in the description: "stations". Throws `Refusal`.
std::string styleOf(const std::string& address, const std::string& kind);

}  // namespace stationlayout::cli
