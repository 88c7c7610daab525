// A run's files. They are held back until all are complete, and then put in place.
//
//   Outputs outputs(destinations, inputs);   // before the work: a bad destination fails at once
//   outputs.addLayer("GAPS", gapTable(gaps), scene.crs, control);
//   writeReport(outputs.file("REPORT"), run, control);
//   outputs.commit();
//
// Paths are UTF-8. Every member throws `engine::Refusal`.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/staging/staged_file.h"
#include "formats/staging/staged_package.h"
#include "formats/table.h"

namespace stationlayout::formats {

struct Destination {
  /// The output's parameter: "STATIONS".
  std::string name;
  std::string path;
  /// Only if the user named one.
  std::string table;
  /// A layer in the format that its ending names, as opposed to a report, a package or an export.
  bool isLayer = false;
  /// QGIS writes it. Here it is only checked for clashes, and is not `wanted`.
  bool byProvider = false;
  /// A database, which knows a CRS only by its code.
  bool needsCrsCode = false;
};

/// Reads `a.gpkg`, `a.gpkg|layername=x` or `ogr:dbname='a.gpkg' table="x" (geom)`. A plain path
/// without an ending gets `.gpkg`. A layer in memory or in a database is `byProvider`.
Destination layerDestination(std::string name, const std::string& text);

struct InputFile {
  std::string parameter;
  std::string path;
  /// Empty if it is not known.
  std::string table;
};

class Outputs {
 public:
  /// Refuses a destination that cannot be written, that is also an input, or that is named twice.
  Outputs(std::vector<Destination> destinations, std::span<const InputFile> inputs);

  /// One more, which is refused in the same way.
  void add(Destination destination);

  /// Whether it is among the destinations. The calls below require that.
  bool wanted(const std::string& name) const { return outputs_.contains(name); }

  /// Refuses a destination that would not read back in its true place.
  void vetCrs(const engine::MetricCrs& crs) const;

  /// Throws `Cancelled` too.
  void addLayer(const std::string& name, Table table, const engine::MetricCrs& crs,
                const Control& control);
  StagedFile& file(const std::string& name);
  /// The first call refuses a file where a user's layer would be lost, so make it before the work.
  /// Later calls return the same object.
  StagedPackage& package(const std::string& name, PackageFormat format);

  /// Puts what was written in place. Returns where each output is, by name.
  std::map<std::string, std::string> commit();
  /// After `commit`.
  const engine::Words& warnings() const { return warnings_; }

 private:
  struct Output {
    Destination destination;
    /// Layers in one GeoPackage share it.
    std::shared_ptr<StagedPackage> package;
    /// For other formats. The main file is the last, after a shapefile's other parts.
    std::list<StagedFile> files;
  };

  void reserve(Destination destination);

  std::vector<InputFile> inputs_;
  std::vector<Destination> destinations_;
  std::map<std::string, Output> outputs_;
  /// The names of the destinations that need a code for their CRS.
  engine::Words databases_;
  engine::Words warnings_;
};

}  // namespace stationlayout::formats
