// Writes layers into a GeoPackage, beside whatever else is in it.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "engine/base/text.h"
#include "engine/input/metric_crs.h"
#include "formats/staging/database.h"
#include "formats/staging/staged_file.h"
#include "formats/table.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {

struct PackageFormat {
  /// Stored in the file, to tell the plugin's own layers from a user's of the same name. Empty for
  /// layers that the user has named: those are replaced, and no facts are stored.
  std::string kind;
  engine::Words layers;
};

struct PackageLayer {
  std::string name;
  Table table;
  /// QML, stored as the layer's default style. It may be empty.
  std::string style;
};

/// A row of the table `stationlayout_run`.
struct Fact {
  std::string section;
  std::string name;
  std::string value;
};

/// Like `StagedFile`: nothing at the destination changes until `commit`. Every member throws
/// `Refusal`.
class StagedPackage {
 public:
  /// Refuses a destination that is unwritable or locked, or where a user's layer would be lost.
  StagedPackage(std::string destination, PackageFormat format);

  /// Replaces the layers of these names. A further call adds to the first. Throws `Cancelled` too.
  void write(std::span<const PackageLayer> layers, std::span<const Fact> facts,
             const engine::MetricCrs& crs, const Control& control);
  /// Whether a layer's name will be needed to find it in the file. Ask after `write`.
  bool holdsSeveralLayers() const { return layerCount_ > 1; }
  /// Does nothing unless something was written since the last commit. Returns false if the file
  /// alone does not show the change yet, as a reader holds its log back.
  bool commit();

 private:
  std::unique_ptr<Database> openEarlier() const;

  StagedFile file_;
  PackageFormat format_;
  std::unique_ptr<Database> earlier_;
  int layerCount_ = 0;
};

}  // namespace stationlayout::formats
