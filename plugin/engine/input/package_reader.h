// What a package or a field package holds beside its stations. See docs/formats.md.
#pragma once

#include <map>
#include <string>

#include "engine/input/source.h"

namespace stationlayout::engine {

inline constexpr const char* kRunTable = "stationlayout_run";
inline constexpr const char* kAsSentLayer = "as_sent";

struct PackageContents {
  /// Those of the run that planned the layout, as on the command line.
  std::map<std::string, std::string> parameters;
  /// Where each layer among them can be opened again, or empty text. Older packages have none.
  std::map<std::string, std::string> sources;
  /// No station of the layout has ever had a higher number.
  int lastNumber = 0;
  /// Null where the file lacks that layer.
  SharedSource area;
  SharedSource siting;
  SharedSource coverage;
  SharedSource asSent;
};

/// Empty unless the source is the layer `stations` of such a file. Throws `Refusal`.
PackageContents packageOf(const Source& stations);

}  // namespace stationlayout::engine
