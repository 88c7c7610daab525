#include "engine/input/files/layer_choice.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <algorithm>

#include "engine/base/unicode.h"
#include "engine/input/files/address.h"
#include "engine/input/files/file_kind.h"

namespace stationlayout::engine {
namespace {

struct Listed {
  std::string name;
  std::string address;
  OGRwkbGeometryType type;
};

void addLayersOf(const std::string& path, std::vector<Listed>& layers) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  if (!dataset) return;
  for (OGRLayer* layer : dataset->GetLayers()) {
    const std::string name = layer->GetName();
    if (name == "layer_styles" || name == "as_sent") continue;
    layers.push_back({name, std::string(path).append("|layername=" + name), layer->GetGeomType()});
  }
}

void addLayersInArchive(const std::string& root, std::vector<Listed>& layers) {
  // Archives made on a Mac hold a shadow of each file, and a geodatabase is its whole folder.
  static const Pattern noLayer(R"((?i)__MACOSX|\.shx$|\.gdb/.|(?<!\.gdb)/$)");
  const CPLStringList names(VSIReadDirRecursive(root.c_str()));
  for (int i = 0; i < names.size(); ++i) {
    const std::string path = root + '/' + names[i];
    const std::string stem = path.substr(0, path.rfind('.'));
    const bool isOfShapefile =
        lowerCase(path).ends_with(".dbf") && (exists(stem + ".shp") || exists(stem + ".SHP"));
    if (isOfShapefile || noLayer.isIn(names[i])) continue;
    const FileKind kind = kindOf(path);
    if (kind != FileKind::usual && kind != FileKind::textTable && kind != FileKind::workbook) {
      layers.push_back({names[i], path, wkbUnknown});
      continue;
    }
    addLayersOf(path.ends_with('/') ? path.substr(0, path.size() - 1) : path, layers);
  }
}

std::vector<Listed> layersOf(const std::string& path) {
  // Asking would parse these a second time, and they hold one layer.
  static const Pattern single(R"((?i)\.(shp|geojson|json|fgb|csv|txt|tsv)$)");
  static const Pattern tar(R"((?i)\.(tar|tgz|tar\.gz)$)");
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  std::vector<Listed> layers;
  if (lowerCase(path).ends_with(".zip")) {
    addLayersInArchive("/vsizip/" + path, layers);
  } else if (tar.isIn(path)) {
    addLayersInArchive("/vsitar/" + path, layers);
  } else if (!single.isIn(path)) {
    addLayersOf(unzipped(path), layers);
  }
  return layers;
}

std::string namesOf(const std::vector<Listed>& layers) {
  Words names;
  for (const Listed& layer : layers) names.push_back(layer.name);
  return join(names);
}

bool suits(const LayerWanted& wanted, OGRwkbGeometryType type) {
  if (wanted.takes(GeometryKind::table)) return true;
  const auto isA = [&](OGRwkbGeometryType one, OGRwkbGeometryType many) {
    return OGR_GT_IsSubClassOf(wkbFlatten(type), one) ||
           OGR_GT_IsSubClassOf(wkbFlatten(type), many);
  };
  if (isA(wkbPoint, wkbMultiPoint)) return wanted.takes(GeometryKind::point);
  if (isA(wkbCurve, wkbMultiCurve)) return wanted.takes(GeometryKind::line);
  if (isA(wkbSurface, wkbMultiSurface)) return wanted.takes(GeometryKind::polygon);
  return type != wkbNone;
}

Listed choose(const LayerWanted& wanted, const std::string& path,
              const std::vector<Listed>& layers) {
  const bool wantsStations = wanted.parameter == "STATIONS" || wanted.parameter == "EXISTING" ||
                             wanted.parameter == "RETURNED";
  std::vector<Listed> suiting;
  for (const Listed& layer : layers) {
    if (!suits(wanted, layer.type)) continue;
    if (wantsStations && layer.name == "stations") return layer;
    if (wanted.parameter == "SITING" && layer.name == "siting") return layer;
    suiting.push_back(layer);
  }
  if (suiting.size() == 1) return suiting.front();
  if (suiting.empty()) suiting = layers;
  if (wanted.parameter == "BUILDINGS")
    std::ranges::stable_partition(suiting, mentionsBuildings, &Listed::name);
  throw Refusal(tr("%1: %2 holds several layers (%3). Name the one to use, as in “%4”.",
                   wanted.parameter, path, namesOf(layers), suiting.front().address));
}

}  // namespace

bool LayerWanted::takes(GeometryKind kind) const { return std::ranges::count(kinds, kind) > 0; }

std::string withLayerNamed(const LayerWanted& wanted, const std::string& address, Words& notes) {
  const std::string path = Address(address).path;
  const std::string options = address.substr(path.size());
  if (!exists(path)) return address;
  if (Address(address).namesLayer() ||
      readerFor(wanted, Address(unzipped(address))) != FileKind::usual)
    return unzipped(address);
  const std::vector<Listed> layers = layersOf(path);
  if (layers.empty()) return unzipped(address);
  if (layers.size() == 1) return layers.front().address + options;
  const Listed chosen = choose(wanted, path, layers);
  notes.push_back(tr("%1: using the layer “%2” of %3.", wanted.parameter, chosen.name, path));
  return chosen.address + options;
}

Refusal whyUnopened(const std::string& parameter, const std::string& address) {
  static const Pattern server(R"(^\w{2,}:)");
  const std::string path = Address(address).path;
  if (server.isIn(path)) {
    return Refusal(
        tr("%1: “%2” cannot be opened. Check the server, the login and the layer's name.",
           parameter, withoutPassword(address)));
  }
  if (!exists(path)) {
    return Refusal(tr("%1: there is no file or layer “%2”. Check its name and its folder.",
                      parameter, withoutPassword(path)));
  }
  if (const std::vector<Listed> layers = layersOf(path); path != address && !layers.empty()) {
    return Refusal(tr("%1: “%2” cannot be opened. The file's layers are: %3.", parameter,
                      withoutPassword(address), namesOf(layers)));
  }
  return Refusal(
      tr("%1: “%2” cannot be opened. It is cut short, damaged, unreadable or no vector layer. "
         "Copy or export it again; a shapefile needs its .shx and .dbf beside it.",
         parameter, withoutPassword(address)));
}

bool mentionsBuildings(const std::string& text) {
  static const Pattern words(
      "(?i)building|footprint|bldg|geb(ä|ae)ude|b[aâ]timent|edifici|gebouw|pand|budynk|budov|"
      "rakennu|byggnad|bygning|здани|建物|建筑");
  return words.isIn(text);
}

}  // namespace stationlayout::engine
