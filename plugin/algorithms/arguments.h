// The values of a run's parameters, checked strictly: QGIS itself ignores a misspelt name, and
// takes the default for a value that it cannot read. Everything here throws `Refusal`.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "algorithms/algorithm.h"
#include "engine/jobs/site_loader.h"
#include "formats/outputs.h"
#include "formats/run.h"

namespace stationlayout::algorithms {

void refuseUnknownName(const Algorithm& algorithm, const std::string& name);
engine::Refusal givenTwice(const std::string& name);
engine::Refusal unknownCrs(const std::string& name, const std::string& text, const char* reader);
engine::Refusal unreadableExtent(const std::string& name, const std::string& text);

/// Empty unless the text is four numbers and perhaps a CRS, which stays as it is written.
std::optional<engine::Extent> parseExtent(const std::string& name, const std::string& text);

/// Those in a text that parts them by semicolons, as QGIS does, unless it is one file's name.
engine::Words addressesIn(const std::string& text);

/// Filled in by the plugin or the program. It may then move to any thread.
struct Arguments {
  /// Each input that has a value, if only its default. That of a CRS is its WKT.
  std::map<std::string, engine::Value> values;
  std::map<std::string, engine::SharedSource> sources;
  /// Those of the one parameter that takes several.
  std::vector<engine::SharedSource> moreSources;
  std::optional<engine::Extent> extent;
  /// If the extent is that of a layer in a file.
  std::string extentFile;
  std::vector<formats::Destination> destinations;
  /// As one would type a value, where that is not its own text.
  std::map<std::string, std::string> labels;
  /// Those given as empty text, and not just left out.
  std::set<std::string> blank;
  /// Those that were not given, but are from `Algorithm::recall`.
  std::set<std::string> recalled;
  /// What was assumed in opening the layers, for the log.
  engine::Words notes;

  /// Checks the value and keeps it. Returns whether there is one, if only the default.
  bool set(const Parameter& parameter, const engine::Value& given);

  void addSource(engine::SharedSource source);

  std::optional<double> number(const std::string& name) const;
  std::optional<int> integer(const std::string& name) const;
  std::string text(const std::string& name) const;
  bool flag(const std::string& name) const { return text(name) == "true"; }
  engine::SharedSource source(const std::string& name) const;

  /// From whichever of the site's parameters it has.
  engine::SiteRequest site() const;
  /// Each input that has a value, in the algorithm's order, for the package and the report.
  std::vector<formats::Parameter> asText(const Algorithm& algorithm) const;
};

}  // namespace stationlayout::algorithms
