// What the writers share of GDAL: its errors as exceptions, files in memory, and tables as layers.
#pragma once

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/input/metric_crs.h"
#include "formats/staging/staged_file.h"
#include "formats/table.h"
#include "stationlayout/control.h"

namespace stationlayout::formats {

/// While it lives, GDAL's messages on this thread come here. Some failures, such as those of
/// closing a file, show in no other way.
class GdalErrors {
 public:
  explicit GdalErrors(std::string destination);
  ~GdalErrors() { CPLPopErrorHandler(); }
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  /// Throws `Refusal` unless `succeeded` holds and GDAL has reported no failure.
  void check(bool succeeded = true) const {
    if (!succeeded || !failure_.empty()) fail();
  }
  [[noreturn]] void fail() const;

 private:
  static void CPL_STDCALL record(CPLErr level, CPLErrorNum number, const char* message);

  std::string destination_;
  mutable std::string failure_;
};

/// Several drivers do not notice a full disk. So they write here, and `StagedFile` does the rest.
class MemoryFolder {
 public:
  MemoryFolder() { VSIMkdir(path_.c_str(), 0700); }
  ~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;

  const std::string& path() const { return path_; }
  std::string pathOf(const std::string& name) const { return path_ + '/' + name; }
  /// Valid while the folder lives. Empty if it has no such file.
  std::string_view contentOf(const std::string& name) const;

 private:
  std::string path_ = "/vsimem/" + randomName();
};

/// GDAL's drivers, which are registered here unless QGIS has done so.
GDALDriverManager& drivers();
/// Throws `Refusal` if GDAL was built without it.
GDALDriver& driverNamed(const char* name);

std::unique_ptr<OGRGeometry> geometryOf(std::span<const unsigned char> wkb,
                                        const GdalErrors& errors);

/// Writes tables into one dataset of any driver. Every member throws `Refusal` or `Cancelled`.
struct TableWriter {
  /// A new layer, with the table's columns and rows. `options` are the driver's.
  void create(const std::string& name, const Table& table, const engine::MetricCrs& crs,
              CPLStringList options = {}) const;
  /// Matches columns by their names, and leaves out those that the layer lacks.
  void append(OGRLayer& layer, const Table& table) const;

  GDALDataset& dataset;
  const GdalErrors& errors;
  const Control& control;
};

}  // namespace stationlayout::formats
