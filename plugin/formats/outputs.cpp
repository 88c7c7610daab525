#include "formats/outputs.h"

#include <algorithm>
#include <utility>

#include "engine/base/refusal.h"
#include "engine/base/unicode.h"
#include "formats/staging/gdal.h"
#include "formats/staging/layer_files.h"
#include "formats/text.h"

namespace stationlayout::formats {
namespace {

namespace fs = std::filesystem;

bool isSameFile(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return false;
  std::error_code ignored;
  const auto resolved = [&](const std::string& path) {
    const fs::path file = fs::weakly_canonical(fs::absolute(nativePath(path), ignored), ignored);
    return file.empty() ? nativePath(path) : file;
  };
  return fs::equivalent(nativePath(a), nativePath(b), ignored) || resolved(a) == resolved(b);
}

/// Of formats that keep a layer in several files of one name. A table's CRS is in a .prj too.
bool areOfOneLayer(const std::string& output, const std::string& input) {
  const auto stemOf = [](const std::string& path) {
    return utf8Of(nativePath(path).replace_extension());
  };
  for (const std::string endings :
       {".shp.shx.dbf.prj.cpg.qix.", ".tab.dat.map.id.ind.", ".mif.mid.", ".gml.xml.xsd.gfs."}) {
    const auto isAmong = [&](const std::string& path) {
      return !endingOf(path).empty() && endings.find(endingOf(path) + '.') != endings.npos;
    };
    const bool hasPrj = isAmong(".a.prj") && !engine::sibling(input, ".prj").empty();
    if (isAmong(output) && (isAmong(input) || hasPrj))
      return isSameFile(stemOf(output), stemOf(input));
  }
  return false;
}

/// The input itself; or the files behind it, if it is a folder or a VRT.
Words filesOf(const InputFile& input) {
  const bool isFolder = engine::isFolder(input.path);
  Words files = {input.path};
  if (!isFolder && endingOf(input.path) != ".vrt") return files;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(input.path.c_str(), GDAL_OF_VECTOR));
  const CPLStringList listed(dataset ? dataset->GetFileList() : nullptr);
  for (int i = 0; i < listed.size(); ++i) {
    const bool isOfOtherLayer = isFolder && !input.table.empty() &&
                                endingOf(input.path) != ".gdb" &&
                                utf8Of(nativePath(listed[i]).stem()) != input.table;
    if (!isOfOtherLayer) files.emplace_back(listed[i]);
  }
  return files;
}

bool overwrites(const std::string& output, const InputFile& input) {
  return std::ranges::any_of(filesOf(input), [&](const std::string& file) {
    return isSameFile(output, file) || areOfOneLayer(output, file);
  });
}

bool areDifferentTables(const std::string& a, const std::string& b) {
  return !a.empty() && !b.empty() && engine::lowerCase(a) != engine::lowerCase(b);
}

std::string tableNameOf(const Destination& layer) {
  return layer.table.empty() ? utf8Of(nativePath(layer.path).stem()) : layer.table;
}

void refuseClashes(const Destination& output, std::span<const Destination> others,
                   std::span<const InputFile> inputs) {
  for (const InputFile& input : inputs) {
    if (!overwrites(output.path, input)) continue;
    if (areDifferentTables(output.table, input.table)) continue;
    throw engine::Refusal(tr("%1 would overwrite the input %2 (%3). Choose another file.",
                             output.name, input.parameter, input.path));
  }
  for (const Destination& other : others) {
    if (!isSameFile(output.path, other.path)) continue;
    if (areDifferentTables(output.table, other.table)) continue;
    throw engine::Refusal(
        tr("%1 and %2 would both be written to %3. Give each a file of its own or, for layers in a "
           "GeoPackage, a name of its own: “out.gpkg|layername=gaps”.",
           other.name, output.name, output.path));
  }
}

/// Removes the first `key=value` from a URI of QGIS's, and returns the value without its quotes.
std::string takeValue(std::string& uri, const std::string& key) {
  // A table's name may follow that of its schema.
  const engine::Pattern setting(R"((?:^|\s))" + key + R"(\s*=\s*(?:"[^"]*"\.)?)" +
                                R"((?:(['"])((?:\\.|.)*?)\1|(\S*)))");
  const Words groups = setting.find(uri);
  if (groups.empty()) return {};
  uri.erase(uri.find(groups[0]), groups[0].size());
  return engine::Pattern(R"(\\([\\'"]))").replaced(groups[2], "$1") + groups[3];
}

}  // namespace

Destination layerDestination(std::string name, const std::string& text) {
  static const engine::Pattern provider(R"(^(TEMPORARY_OUTPUT$|(?!ogr:)\w{3,}:))");
  Destination layer{.name = std::move(name), .isLayer = true};
  if (text.starts_with("PG:")) {
    throw engine::Refusal(
        tr("%1: “PG:” names an input only. In QGIS, write to “postgres://dbname=… table=… (geom)”. "
           "Otherwise write a file, and load it with ogr2ogr.",
           layer.name));
  }
  if (provider.isIn(text)) {
    layer.byProvider = true;
    layer.needsCrsCode = text != "TEMPORARY_OUTPUT" && !text.starts_with("memory:");
    return layer;
  }
  if (text.starts_with("ogr:")) {
    std::string uri = text.substr(4);
    layer.path = takeValue(uri, "dbname");
    if (layer.path.empty()) {
      layer.path = text.substr(4);
    } else {
      layer.table = takeValue(uri, "table");
    }
    return layer;
  }
  constexpr std::string_view kBeforeTable = "|layername=";
  const std::size_t split = text.find(kBeforeTable);
  layer.path = text.substr(0, split);
  if (split != std::string::npos) layer.table = text.substr(split + kBeforeTable.size());
  std::error_code ignored;
  if (endingOf(layer.path).empty() && !fs::is_directory(nativePath(layer.path), ignored)) {
    layer.path += ".gpkg";
  }
  return layer;
}

Outputs::Outputs(std::vector<Destination> destinations, std::span<const InputFile> inputs)
    : inputs_(inputs.begin(), inputs.end()) {
  for (Destination& destination : destinations) add(std::move(destination));
}

void Outputs::add(Destination destination) {
  // Appending touches one table, so it may go beside an input in the same file.
  if (destination.byProvider) destination.table = tableNameOf(destination);
  refuseClashes(destination, destinations_, inputs_);
  destinations_.push_back(destination);
  if (destination.needsCrsCode) databases_.push_back(destination.name);
  if (!destination.byProvider) reserve(std::move(destination));
}

void Outputs::reserve(Destination destination) {
  Output output{std::move(destination)};
  const auto& [name, path, table, isLayer, byProvider, needsCrsCode] = output.destination;
  if (isLayer && endingOf(path) == ".gpkg") {
    for (const auto& [otherName, other] : outputs_) {
      if (isSameFile(path, other.destination.path)) output.package = other.package;
    }
    if (!output.package) output.package = std::make_shared<StagedPackage>(path, PackageFormat{});
  } else {
    if (isLayer) checkLayerFormat(path);
    output.files.emplace_back(path);
    if (!table.empty()) {
      throw engine::Refusal(
          tr("%1: only a GeoPackage takes a layer name. Leave out the name, or use .gpkg.", name));
    }
  }
  outputs_.emplace(std::string(name), std::move(output));
}

void Outputs::vetCrs(const engine::MetricCrs& crs) const {
  if (crs.code.empty() && !databases_.empty()) {
    throw engine::Refusal(
        tr("%1: a database would lose the CRS %2, which has no code. Write a GeoPackage, or set "
           "METRIC_CRS to a CRS with an EPSG code, such as the UTM zone.",
           engine::join(databases_), crsText(crs)));
  }
  for (const auto& [name, output] : outputs_) {
    const std::string& path = output.destination.path;
    if (output.package ? crs.code.empty() : output.destination.isLayer)
      checkLayerReadsBack(path, output.package ? ".gpkg" : endingOf(path), crs);
  }
}

void Outputs::addLayer(const std::string& name, Table table, const engine::MetricCrs& crs,
                       const Control& control) {
  Output& output = outputs_.at(name);
  if (!output.package) return writeLayerFiles(output.files, std::move(table), crs, control);
  const PackageLayer layer{tableNameOf(output.destination), std::move(table)};
  output.package->write({&layer, 1}, {}, crs, control);
}

StagedFile& Outputs::file(const std::string& name) { return outputs_.at(name).files.back(); }

StagedPackage& Outputs::package(const std::string& name, PackageFormat format) {
  Output& output = outputs_.at(name);
  if (!output.package) {
    output.package = std::make_shared<StagedPackage>(output.destination.path, std::move(format));
  }
  return *output.package;
}

std::map<std::string, std::string> Outputs::commit() {
  // A GeoPackage can still be refused for a lock, so these go before any file is renamed.
  for (auto& [name, output] : outputs_) {
    if (!output.package || output.package->commit()) continue;
    warnings_.push_back(
        tr("%1: another program is reading %2, so the new content is still in the -wal file beside "
           "it. Close it there before you copy it.",
           name, output.destination.path));
  }
  std::map<std::string, std::string> places;
  for (auto& [name, output] : outputs_) {
    const Destination& destination = output.destination;
    places[name] = destination.path;
    if (!output.package) {
      if (output.files.back().isWritten()) commitFiles(output.files);
    } else if (destination.isLayer &&
               (output.package->holdsSeveralLayers() || !destination.table.empty())) {
      places[name] += "|layername=" + tableNameOf(destination);
    }
  }
  return places;
}

}  // namespace stationlayout::formats
