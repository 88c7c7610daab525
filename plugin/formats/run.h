// A finished run of `place`, `replan` or `audit`: all that its layers, package and report are
// written from.
#pragma once

#include <string>
#include <vector>

#include "engine/audit/findings.h"
#include "engine/base/attributes.h"
#include "engine/base/text.h"
#include "engine/input/scene.h"
#include "stationlayout/solve.h"

namespace stationlayout::formats {

struct Parameter {
  /// As on the command line: "RANGE".
  std::string name;
  /// As in the dialog.
  std::string label;
  /// As on the command line, but without passwords: packages and reports are passed around.
  std::string value;
  /// For a layer: where it can be opened again from any folder, or empty text if nowhere.
  std::optional<std::string> source;
};

/// Owns nothing that it refers or points to.
struct Run {
  const engine::Scene& scene;
  const engine::Findings& findings;
  /// Null for an audit.
  const Layout* layout = nullptr;
  /// The inputs and options that had a value.
  std::vector<Parameter> parameters;
  /// The log's warnings, as plain text.
  engine::Words warnings;
  /// What the new stations cover as they are built, the most useful first, from none to all: a
  /// share of the demand if the findings have one, or else of the area. Only the report reads it.
  std::vector<ShareAtCount> shares;
  /// The range of the scene's one type is a result, not an input.
  bool foundRange = false;
};

inline std::optional<double> bestPossiblePercentOf(const Layout& layout) {
  return layout.bestPossibleShare ? std::optional(100 * *layout.bestPossibleShare) : std::nullopt;
}

}  // namespace stationlayout::formats
