// All the JSON that the program writes. See docs/program.md.
#pragma once

#include <map>
#include <string>

#include "engine/base/attributes.h"
#include "engine/base/text.h"

namespace stationlayout::cli {

/// Every algorithm, with its parameters and figures.
std::string descriptionOfAll();

/// As `qgis_process --json` gives them.
std::string resultsOf(const std::map<std::string, engine::Value>& values,
                      const engine::Words& information, const engine::Words& warnings);

/// One line: {"kind": value}.
std::string eventOf(const char* kind, const engine::Value& value);

}  // namespace stationlayout::cli
