// Writes the plugin's layers into a GeoPackage, beside whatever else is in it.
#pragma once

#include <QString>
#include <QStringList>
#include <memory>
#include <vector>

#include "export/database.h"
#include "export/staged_file.h"
#include "export/table.h"
#include "engine/input/metric_crs.h"
#include "stationlayout/control.h"

namespace stationlayout::exports {

struct PackageFormat {
  /// Stored in the file, to tell the plugin's own layers from a user's of the same name. Empty for
  /// layers that the user has named: those are replaced, and no facts are stored.
  QString kind;
  QStringList layers;
};

struct StyledTable {
  Table table;
  /// QML, stored as the layer's default style. It may be empty.
  QString style;
};

/// A row of the table `stationlayout_run`.
struct Fact {
  QString section;
  QString name;
  QString value;
};

/// Like `StagedFile`: nothing at the destination changes until `commit`. Every member throws
/// `WriteError`.
class StagedPackage {
 public:
  /// Refuses a destination that is unwritable or locked, or where a user's layer would be lost.
  StagedPackage(const QString& destination, PackageFormat format);

  /// `layers` go with `PackageFormat::layers`. Throws `Cancelled` too.
  void write(const std::vector<StyledTable>& layers, const std::vector<Fact>& facts,
             const engine::MetricCrs& crs, const Control& control);
  void commit();

 private:
  void openEarlier();

  StagedFile file_;
  PackageFormat format_;
  std::unique_ptr<Database> earlier_;
};

}  // namespace stationlayout::exports
