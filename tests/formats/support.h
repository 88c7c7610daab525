// A folder to write in, a small run to write, and GDAL to read the files back.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <ogrsf_frmts.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "engine/base/refusal.h"
#include "formats/outputs.h"
#include "formats/run.h"

namespace stationlayout::formats {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

inline const engine::MetricCrs kUtm{.wkt = "EPSG:32635", .code = "EPSG:32635", .name = "UTM 35N"};
inline const Control kCancelled{.poll = [] { return Request::cancel; }};

/// Metres from a corner in Helsinki.
inline Point at(double x, double y) { return {385000 + x, 6671000 + y}; }

inline Polygon rectangle(double left, double bottom, double right, double top) {
  return {{{at(left, bottom), at(right, bottom), at(right, top), at(left, top)}}};
}

inline auto refuses(const std::string& words) {
  return testing::ThrowsMessage<engine::Refusal>(HasSubstr(words));
}

/// Each field that is not NULL as text, and the geometry as "wkt".
using Record = std::map<std::string, std::string>;

inline GDALDatasetUniquePtr openDataset(const std::string& path) {
  GDALAllRegister();
  GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  if (!dataset) throw std::runtime_error("GDAL cannot open " + path);
  return dataset;
}

inline engine::Words layerNames(const std::string& path) {
  const GDALDatasetUniquePtr dataset = openDataset(path);
  engine::Words names;
  for (OGRLayer* layer : dataset->GetLayers()) names.emplace_back(layer->GetName());
  return names;
}

/// Of the first layer, unless one is named.
inline std::vector<Record> readLayer(const std::string& path, const char* name = nullptr) {
  const GDALDatasetUniquePtr dataset = openDataset(path);
  OGRLayer* layer = name ? dataset->GetLayerByName(name) : dataset->GetLayer(0);
  if (!layer) throw std::runtime_error("No such layer in " + path);
  std::vector<Record> records;
  for (const auto& feature : *layer) {
    Record& record = records.emplace_back();
    for (int i = 0; i < feature->GetFieldCount(); ++i) {
      if (!feature->IsFieldSetAndNotNull(i)) continue;
      record[feature->GetFieldDefnRef(i)->GetNameRef()] = feature->GetFieldAsString(i);
    }
    if (const OGRGeometry* shape = feature->GetGeometryRef()) record["wkt"] = shape->exportToWkt();
  }
  return records;
}

inline std::string contentOf(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(nativePath(path), std::ios::binary).rdbuf();
  return content.str();
}

class InFolder : public testing::Test {
 protected:
  InFolder() { std::filesystem::create_directory(folder_); }
  ~InFolder() override { std::filesystem::remove_all(folder_); }

  std::string path(const std::string& name) const { return utf8Of(folder_ / nativePath(name)); }

  std::string put(const std::string& name, const std::string& content) const {
    std::ofstream(nativePath(path(name)), std::ios::binary) << content;
    return path(name);
  }

  /// Every file's content by its name, hidden files included.
  std::map<std::string, std::string> files() const {
    std::map<std::string, std::string> found;
    for (const auto& file : std::filesystem::directory_iterator(folder_)) {
      found[utf8Of(file.path().filename())] = contentOf(utf8Of(file.path()));
    }
    return found;
  }

  /// Returns where the layer is.
  std::string writeLayer(const std::string& name, const Table& table) const {
    Outputs outputs({layerDestination("OUT", path(name))}, {});
    outputs.addLayer("OUT", table, kUtm, {});
    return outputs.commit().at("OUT");
  }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / nativePath("kenttä työ " + randomName());
};

/// A new and an existing station by one building, with a gap and a violation.
struct SmallRun {
  SmallRun() {
    scene.crs = kUtm;
    scene.site.area = {rectangle(0, 0, 400, 200)};
    scene.site.footprints = {{.outline = rectangle(20, 20, 60, 60)}};
    findings.stations = {{.number = 1,
                          .position = at(100, 100),
                          .range = 150,
                          .setback = 10,
                          .source = 7,
                          .place = {24.93, 60.16},
                          .clearance = 56.5},
                         {.number = 2,
                          .name = "Old mast",
                          .existing = true,
                          .position = at(64, 40),
                          .range = 90,
                          .setback = 0,
                          .source = 7}};
    findings.gaps = {{.outline = rectangle(300, 0, 400, 200), .area = 20000, .inside = at(350, 9)}};
    findings.violations = {{.station = 2,
                            .position = at(64, 40),
                            .feature = 31,
                            .distance = 4,
                            .required = 10,
                            .shortfall = 6}};
    findings.figures = {.newStations = 1,
                        .existingStations = 1,
                        .area = 80000,
                        .uncoveredArea = 20000,
                        .coveredPercent = 75};
  }

  engine::Scene scene;
  engine::Findings findings;
  Run run{scene, findings};
};

}  // namespace stationlayout::formats
